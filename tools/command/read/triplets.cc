#include "read/triplets.h"

#include <algorithm>
#include <cmath>

#include "read/asymmetry.h"
#include "resources.h"

namespace sdc::cli {
namespace {

bool holds_indices(const Dense& table, Index col) {
  for (Index k = 0; k < table.rows; ++k) {
    const auto z = table(k, col);
    if (z != std::floor(z.real()) || z.real() < 0 || z.real() > 0x1p53) return false;
  }
  return true;
}

}  // namespace

std::optional<Sparse> as_triplets(const Dense& table, Index first_column, bool square) {
  const Index width = table.cols - first_column;
  const bool in_parts = width == 4 && !table.values.is_complex;
  if (width != 3 && !in_parts) return {};
  const bool value_first = width == 3 && !holds_indices(table, first_column);
  const Index index_column = first_column + (value_first ? 1 : 0), value_column = first_column + (value_first ? 0 : 2);
  if (!holds_indices(table, index_column) || !holds_indices(table, index_column + 1)) return {};
  const auto index = [&](Index k, Index which) { return static_cast<Index>(table(k, index_column + which).real()); };

  Index least = 1, last_row = 0, last_col = 0;
  for (Index k = 0; k < table.rows; ++k) {
    least = std::min({least, index(k, 0), index(k, 1)});
    last_row = std::max(last_row, index(k, 0));
    last_col = std::max(last_col, index(k, 1));
  }
  if (square) last_row = last_col = std::max(last_row, last_col);
  const bool has_sizes = width == 3 && table.rows > 2 && index(0, 0) == last_row && index(0, 1) == last_col &&
                         table(0, first_column + 2) == static_cast<double>(table.rows - 1);
  Sparse a;
  a.rows = has_sizes ? last_row : last_row - least + 1;
  a.cols = has_sizes ? last_col : last_col - least + 1;
  a.values.is_complex = in_parts || table.values.is_complex;
  for (Index k = has_sizes ? 1 : 0; k < table.rows; ++k) {
    if (index(k, 0) - least >= a.rows || index(k, 1) - least >= a.cols) return {};
    if (table.line_of) a.lines.add(std::ssize(a.row), table.line_of(k, 0));
    a.row.push_back(index(k, 0) - least);
    a.col.push_back(index(k, 1) - least);
    const auto value = table(k, value_column);
    a.values.append(in_parts ? std::complex(value.real(), table(k, value_column + 1).real()) : value);
  }
  return a;
}

void doubt_first_entry(const Sparse& triplets, Index table_rows, const ReadOptions& options) {
  if (options.hints.layout == TextLayout::kTriplets || std::ssize(triplets.row) != table_rows) return;
  const auto count = triplets.values[0];
  const double most = static_cast<double>(triplets.rows) * static_cast<double>(triplets.cols);
  const bool is_last_place = triplets.row[0] + 1 == triplets.rows && triplets.col[0] + 1 == triplets.cols;
  if (!is_last_place || count != std::floor(count.real()) || count.real() < 1 || count.real() > most) return;
  const std::string doubt =
      fmt::format("could be sizes that announce {} entries, where {} follow", count.real(), table_rows - 1);
  if (options.named_mtx()) {
    fail_at(triplets.lines.line(0), "this {}; if it is an entry, pass --layout triplets", doubt);
  }
  options.warn(
      fmt::format("line {} was read as an entry, but {}; --layout triplets settles it", triplets.lines.line(0), doubt));
}

bool lists_like_a_program(const Sparse& triplets) {
  std::vector<std::pair<Index, Index>> places(triplets.row.size());
  for (std::size_t k = 0; k < places.size(); ++k) places[k] = {triplets.row[k], triplets.col[k]};
  std::ranges::sort(places);
  return std::ranges::adjacent_find(places) == places.end() &&
         std::max(triplets.rows, triplets.cols) <= std::ssize(places);
}

bool is_plausible(const Sparse& triplets, Triangle triangle) {
  bool one_sided = triangle != Triangle::kBoth;
  for (std::size_t k = 0; k < triplets.row.size(); ++k)
    one_sided = one_sided && lies_in(triangle, triplets.row[k], triplets.col[k]);
  return lists_like_a_program(triplets) && (one_sided || is_nearly_hermitian(triplets));
}

Sparse within_memory(Sparse triplets, double memory_limit) {
  const Index order = std::max(triplets.rows, triplets.cols);
  require_memory(kBytesPerSparseRow * order + 32.0 * triplets.row.size(), memory_limit,
                 fmt::format("a matrix of order {}, read as triplets,", order));
  return triplets;
}

}  // namespace sdc::cli
