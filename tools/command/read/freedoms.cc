#include "read/freedoms.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "read/symmetry.h"
#include "resources.h"

namespace sdc::cli {
namespace {

constexpr Index kColumns = 5;
// The table, the triplets, and the lists that are sorted.
constexpr double kBytesPerRow = 8 * kColumns + 24 + 32;

// A program's own inner nodes have negative numbers.
bool names_freedoms(const Dense& table) {
  for (Index col = 0; col + 1 < kColumns; ++col) {
    for (Index k = 0; k < table.rows; ++k) {
      const double x = table(k, col).real();
      if (x != std::floor(x) || std::abs(x) > 0x1p53 || (col % 2 == 1 && x < 0)) return false;
    }
  }
  return true;
}

Index place_of(const std::vector<Freedom>& sorted, Freedom freedom) {
  return std::lower_bound(sorted.begin(), sorted.end(), freedom) - sorted.begin();
}

// An assembled matrix lists no place twice, and most of its diagonal. Other tables of whole numbers hardly do.
bool looks_assembled(const Sparse& a) {
  std::vector<std::pair<Index, Index>> places;
  places.reserve(a.row.size());
  for (std::size_t k = 0; k < a.row.size(); ++k) places.emplace_back(a.row[k], a.col[k]);
  std::ranges::sort(places);
  const Index diagonal = std::ranges::count_if(places, [](const auto& place) { return place.first == place.second; });
  return 2 * diagonal > a.rows && std::ranges::adjacent_find(places) == places.end();
}

// The order of the freedoms is kept, and so is the triangle of each entry.
void renumber(Sparse& a, const std::vector<Freedom>& all) {
  if (a.freedoms.size() == all.size()) return;
  for (auto* indices : {&a.row, &a.col}) {
    for (Index& index : *indices) index = place_of(all, a.freedoms[index]);
  }
  a.freedoms = all;
  a.rows = a.cols = std::ssize(all);
}

}  // namespace

std::optional<Sparse> as_freedoms(const Dense& table, const ReadOptions& options) {
  if (table.cols != kColumns || table.values.is_complex || !names_freedoms(table)) return {};
  require_memory(kBytesPerRow * table.rows, options.memory_limit, fmt::format("a matrix of {} entries", table.rows));
  const auto freedom = [&](Index k, Index col) {
    return Freedom(static_cast<Index>(table(k, col).real()), static_cast<Index>(table(k, col + 1).real()));
  };
  std::vector<Freedom> named;
  named.reserve(2 * table.rows);
  for (Index k = 0; k < table.rows; ++k) named.insert(named.end(), {freedom(k, 0), freedom(k, 2)});
  std::sort(named.begin(), named.end());

  Sparse a;
  std::unique_copy(named.begin(), named.end(), std::back_inserter(a.freedoms));
  named = std::vector<Freedom>();
  a.rows = a.cols = std::ssize(a.freedoms);
  for (Index k = 0; k < table.rows; ++k) {
    if (table.line_of) a.lines.add(k, table.line_of(k, 0));
    a.row.push_back(place_of(a.freedoms, freedom(k, 0)));
    a.col.push_back(place_of(a.freedoms, freedom(k, 2)));
    a.values.append(table(k, 4));
  }
  if (options.hints.layout != TextLayout::kFreedoms && !looks_assembled(a)) return {};
  if (!entries_on_both_sides(a)) apply_symmetry(a, Symmetry::kSymmetric, "");
  return a;
}

void doubt_freedoms(const Sparse& a, const ReadOptions& options) {
  constexpr std::size_t kFewRows = 16;
  const auto is_small_and_whole = [](double value) { return value == std::floor(value) && std::abs(value) < 100; };
  if (options.hints.layout == TextLayout::kFreedoms || a.row.size() > kFewRows) return;
  if (!std::ranges::all_of(a.values.parts, is_small_and_whole)) return;
  options.warn(
      "it was read as rows of node, freedom, node, freedom and value, but could be a dense table; --layout freedoms or "
      "dense settles it");
}

void share_numbering(MatrixData& stiffness, MatrixData& mass) {
  auto *const a = std::get_if<Sparse>(&stiffness), *const b = std::get_if<Sparse>(&mass);
  if (a == nullptr || b == nullptr || a->freedoms.empty() || b->freedoms.empty()) return;
  std::vector<Freedom> all;
  std::ranges::set_union(a->freedoms, b->freedoms, std::back_inserter(all));
  renumber(*a, all);
  renumber(*b, all);
}

}  // namespace sdc::cli
