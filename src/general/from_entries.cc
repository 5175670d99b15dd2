// Bands and triplets. The columns of a scattered matrix are ordered as the rows of A^H A would be, and each row is
// placed beside the median of its columns.
#include "general/from_entries.h"

#include "general/create.h"
#include "general/row_outline.h"
#include "matrix/sparse/sparse_layout.h"
#include "runtime/error.h"

namespace sdc {
namespace {

template <class T>
GeneralMatrix from_placed_rows(RowEntries<T> entries, std::span<const Slot> anchors, Order hubs,
                               std::array<Transform, 2> transforms, Context& context) {
  const View<T> values{entries.values.data(), std::ssize(entries.values), 1, 1};
  const int exponent = exponent_of(largest_entry<T>(values));
  scale_by_power_of_two(values, -exponent);
  const Index leaf_size = context.options().leaf_size > 0 ? context.options().leaf_size : kLeastSvdLeaf;
  auto form = std::make_shared<const SparseRows<T>>(std::move(entries), anchors, std::move(hubs), leaf_size);
  const double norm = form->longest_line();
  return make_general<T>(std::move(form), exponent, norm, std::move(transforms), context);
}

// The items 0 .. count-1 in the order of their keys, which are below `keys`; and where those of each key start.
template <class Key>
std::pair<Buffer<Index>, std::vector<Index>> sorted_by_key(Index count, Index keys, const Key& key_of) {
  // Shifted by one place, so that each start moves to its own as the items are put in.
  std::vector<Index> starts(keys + 2);
  for (Index k = 0; k < count; ++k) ++starts[key_of(k) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<Index> items(count);
  for (Index k = 0; k < count; ++k) items[starts[key_of(k) + 1]++] = k;
  return {std::move(items), std::move(starts)};
}

// The pattern of A^H A without the hubs. Where that is far larger than A's, it has no edges, and so keeps its order.
Graph column_graph(const Graph& rows, Index cols, const std::vector<bool>& is_hub, Context& context) {
  constexpr double kMostGrowth = 64;
  Buffer<Slot> row_of(rows.targets.size());
  double pairs = 0;
  for (Index i = 0; i < rows.size(); ++i) {
    std::fill_n(row_of.begin() + rows.starts[i], rows.degree(i), static_cast<Slot>(i));
    pairs += is_hub[i] ? 0 : abs2(as_real(rows.degree(i)));
  }
  const bool is_listed = pairs <= kMostGrowth * as_real(std::ssize(row_of));
  if (is_listed) context.require_memory(3 * pairs * sizeof(Slot), "ordering the sparse matrix");
  const auto [entries, starts] = sorted_by_key(std::ssize(row_of), cols, [&](Index k) { return rows.targets[k]; });
  Graph graph;
  Buffer<Index> seen_from(cols, -1);
  for (Index j = 0; j < cols; ++j) {
    seen_from[j] = j;
    for (Index k = starts[j]; is_listed && k < starts[j + 1]; ++k) {
      if (is_hub[row_of[entries[k]]]) continue;
      for (const Slot other : rows.neighbours(row_of[entries[k]])) {
        if (std::exchange(seen_from[other], j) != j) graph.targets.push_back(other);
      }
    }
    graph.starts.push_back(std::ssize(graph.targets));
    if (j % 4096 == 0) context.advance();
  }
  return graph;
}

// The median place of each row's columns, but for those that most rows have. A row with no others comes last.
Buffer<Slot> median_places(const Graph& rows, const Order& places, const Order& hub_columns) {
  std::vector<bool> is_hub(places.size());
  for (const Slot j : hub_columns) is_hub[j] = true;
  Buffer<Slot> medians(rows.size());
  std::vector<Slot> own;
  for (Index i = 0; i < rows.size(); ++i) {
    own.clear();
    for (const Slot j : rows.neighbours(i)) {
      if (!is_hub[j]) own.push_back(places[j]);
    }
    if (own.empty()) own.push_back(static_cast<Slot>(places.size() - 1));
    const auto middle = own.begin() + (std::ssize(own) - 1) / 2;
    std::ranges::nth_element(own, middle);
    medians[i] = *middle;
  }
  return medians;
}

// Appends a row of (column, value) pairs, in any order and with duplicates.
template <class T>
void add_row(std::vector<std::pair<Slot, T>>& row, RowEntries<T>& entries) {
  std::ranges::stable_sort(row, {}, &std::pair<Slot, T>::first);
  for (auto next = row.begin(); next != row.end();) {
    const Slot column = next->first;
    T sum{};
    for (; next != row.end() && next->first == column; ++next) sum += next->second;
    entries.add(column, sum);
  }
  entries.end_row();
  row.clear();
}

void require_indices(std::span<const Index> indices, Index size, const char* name, const char* size_name) {
  const auto bad = std::ranges::find_if(indices, [&](Index index) { return index < 0 || index >= size; });
  if (bad == indices.end()) return;
  fail(SDC_ERR_ARGUMENT, name, "[", bad - indices.begin(), "] is ", *bad, "; indices start at 0 and must be less than ",
       size_name, " = ", size);
}

}  // namespace

template <class T>
GeneralMatrix from_banded_rows(RowEntries<T> entries, Index lowest, Index highest, Transform right, Context& context) {
  // A row comes after its anchor, so rounding down, also below zero, lets the fewest rows cross a cut.
  const Index centre = (lowest + highest) >> 1;
  Buffer<Slot> anchors(entries.rows());
  for (Index i = 0; i < entries.rows(); ++i)
    anchors[i] = static_cast<Slot>(std::clamp<Index>(i + centre, -1, entries.cols - 1));
  return from_placed_rows(std::move(entries), anchors, {}, {Transform(), std::move(right)}, context);
}

template <class T>
GeneralMatrix from_scattered_rows(RowEntries<T> entries, Context& context) {
  const Graph& pattern = entries.pattern;
  Index lowest = entries.values.empty() ? 0 : entries.cols;
  Index highest = entries.values.empty() ? 0 : -entries.rows();
  for (Index i = 0; i < entries.rows(); ++i) {
    if (pattern.degree(i) == 0) continue;
    lowest = std::min(lowest, pattern.neighbours(i).front() - i);
    highest = std::max(highest, pattern.neighbours(i).back() - i);
  }
  // A band that is half full has nothing to gain.
  if ((highest - lowest - 1) * entries.cols <= 2 * std::ssize(entries.values))
    return from_banded_rows(std::move(entries), lowest, highest, {}, context);

  std::vector<bool> is_hub(entries.rows());
  for (const Slot i : find_hubs(pattern)) is_hub[i] = true;
  SparseLayout layout = choose_layout(column_graph(pattern, entries.cols, is_hub, context), context);
  const Order places = positions_in(layout.order);
  const Buffer<Slot> medians = median_places(pattern, places, layout.hubs);
  const Buffer<Index> rows = sorted_by_key(entries.rows(), entries.cols, [&](Index i) { return medians[i]; }).first;
  RowEntries<T> placed{entries.cols, {}, {}};
  Buffer<Slot> anchors;
  Order hubs;
  std::vector<std::pair<Slot, T>> row;
  for (const Index i : rows) {
    if (is_hub[i]) hubs.push_back(static_cast<Slot>(placed.rows()));
    anchors.push_back(medians[i]);
    entries.for_row(i, [&](Index j, T value) { row.emplace_back(places[j], value); });
    add_row(row, placed);
  }
  entries = {};
  return from_placed_rows(std::move(placed), anchors, std::move(hubs),
                          {reordering(Order(rows.begin(), rows.end())), reordering(std::move(layout.order))}, context);
}

template <class T>
GeneralMatrix general_from_band(Index m, Index kl, Index ku, View<const T> ab, Context& context) {
  const Index n = ab.cols;
  const auto entry = [&](Index i, Index j) {
    const T value = ab(ku + i - j, j);
    if (!is_finite(value))
      fail(SDC_ERR_NOT_FINITE, "ab(", ku + i - j, ", ", j, "), entry (", i, ", ", j, "), is NaN or infinite");
    return value;
  };
  const Index below = std::min(kl, m);
  const Index above = std::min(ku, n);
  if (m >= n) return from_diagonals<T>(m, n, -below, above, entry, {}, context);
  GeneralMatrix a = from_diagonals<T>(
      n, m, -above, below, [&](Index i, Index j) { return conjugate(entry(j, i)); }, {}, context);
  a.is_adjoint = true;
  return a;
}

template <class T>
GeneralMatrix general_from_triplets(Index m, Index n, std::span<const Index> rows, std::span<const Index> cols,
                                    const T* values, Context& context) {
  const Index count = std::ssize(rows);
  context.require_memory(48 * as_real(m + n) + as_real(count) * (24 + 2 * sizeof(T)), "ordering the sparse matrix");
  require_indices(rows, m, "rows", "m");
  require_indices(cols, n, "cols", "n");
  double largest = 0;
  for (Index k = 0; k < count; ++k) {
    if (!is_finite(values[k]))
      fail(SDC_ERR_NOT_FINITE, "values[", k, "], entry (", rows[k], ", ", cols[k], "), is NaN or infinite");
    largest = std::max(largest, largest_part(values[k]));
  }
  // Sums of duplicates must not overflow.
  const int exponent = exponent_of(largest) > 950 ? 64 : 0;
  const PowerOfTwo scale(-exponent);
  const bool is_adjoint = m < n;
  if (is_adjoint) std::swap(rows, cols);
  const auto [triplets, starts] = sorted_by_key(count, std::max(m, n), [&](Index k) { return rows[k]; });
  RowEntries<T> entries{std::min(m, n), {}, {}};
  std::vector<std::pair<Slot, T>> row;
  for (Index i = 0; i < std::max(m, n); ++i) {
    for (Index at = starts[i]; at < starts[i + 1]; ++at) {
      const Index k = triplets[at];
      row.emplace_back(cols[k], scale(is_adjoint ? conjugate(values[k]) : values[k]));
    }
    add_row(row, entries);
    if (i % 65536 == 0) context.advance();
  }
  GeneralMatrix a = from_scattered_rows(std::move(entries), context);
  a.is_adjoint = is_adjoint;
  a.exponent += exponent;
  return a;
}

template GeneralMatrix from_banded_rows(RowEntries<double>, Index, Index, Transform, Context&);
template GeneralMatrix from_scattered_rows(RowEntries<double>, Context&);
template GeneralMatrix general_from_band(Index, Index, Index, View<const double>, Context&);
template GeneralMatrix general_from_triplets(Index, Index, std::span<const Index>, std::span<const Index>,
                                             const double*, Context&);
template GeneralMatrix from_banded_rows(RowEntries<Complex>, Index, Index, Transform, Context&);
template GeneralMatrix from_scattered_rows(RowEntries<Complex>, Context&);
template GeneralMatrix general_from_band(Index, Index, Index, View<const Complex>, Context&);
template GeneralMatrix general_from_triplets(Index, Index, std::span<const Index>, std::span<const Index>,
                                             const Complex*, Context&);

}  // namespace sdc
