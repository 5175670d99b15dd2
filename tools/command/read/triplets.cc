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

std::optional<Sparse> as_triplets(const Dense& table, Index first_column) {
  const Index width = table.cols - first_column;
  const bool in_parts = width == 4 && !table.values.is_complex;
  if (width != 3 && !in_parts) return {};
  const bool value_first = width == 3 && !holds_indices(table, first_column);
  const Index index_column = first_column + (value_first ? 1 : 0), value_column = first_column + (value_first ? 0 : 2);
  if (!holds_indices(table, index_column) || !holds_indices(table, index_column + 1)) return {};
  const auto index = [&](Index k, Index which) { return static_cast<Index>(table(k, index_column + which).real()); };

  Index least = 1, most = 0;
  for (Index k = 0; k < table.rows; ++k) {
    least = std::min({least, index(k, 0), index(k, 1)});
    most = std::max({most, index(k, 0), index(k, 1)});
  }
  const bool has_sizes = width == 3 && table.rows > 2 && index(0, 0) == most && index(0, 1) == most &&
                         table(0, first_column + 2) == static_cast<double>(table.rows - 1);
  Sparse a;
  a.rows = a.cols = has_sizes ? most : most - least + 1;
  a.values.is_complex = in_parts || table.values.is_complex;
  for (Index k = has_sizes ? 1 : 0; k < table.rows; ++k) {
    if (std::max(index(k, 0), index(k, 1)) - least >= a.rows) return {};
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
  const double most = std::pow(static_cast<double>(triplets.rows), 2);
  const bool is_last_place = triplets.row[0] + 1 == triplets.rows && triplets.col[0] + 1 == triplets.rows;
  if (!is_last_place || count != std::floor(count.real()) || count.real() < 1 || count.real() > most) return;
  const std::string doubt =
      fmt::format("could be sizes that announce {} entries, where {} follow", count.real(), table_rows - 1);
  if (options.named_mtx()) {
    fail_at(triplets.lines.line(0), "this {}; if it is an entry, pass --layout triplets", doubt);
  }
  options.warn(
      fmt::format("line {} was read as an entry, but {}; --layout triplets settles it", triplets.lines.line(0), doubt));
}

bool is_plausible(const Sparse& triplets, Triangle triangle) {
  std::vector<std::pair<Index, Index>> places;
  bool one_sided = triangle != Triangle::kBoth;
  for (std::size_t k = 0; k < triplets.row.size(); ++k) {
    places.emplace_back(triplets.row[k], triplets.col[k]);
    one_sided = one_sided && lies_in(triangle, triplets.row[k], triplets.col[k]);
  }
  // No program lists a place twice, or leaves out nearly every row; a small dense matrix of whole numbers may seem to.
  std::ranges::sort(places);
  if (std::ranges::adjacent_find(places) != places.end() || triplets.rows > std::ssize(places)) return false;
  return one_sided || is_nearly_hermitian(triplets);
}

Sparse within_memory(Sparse triplets, double memory_limit) {
  require_memory(kBytesPerSparseRow * triplets.rows + 32.0 * triplets.row.size(), memory_limit,
                 fmt::format("a matrix of order {}, read as triplets,", triplets.rows));
  return triplets;
}

}  // namespace sdc::cli
