#include "matrix/create/from_sparse.h"

#include "matrix/arrowhead_form.h"
#include "matrix/create/from_band.h"
#include "matrix/sparse/sparse_form.h"
#include "matrix/sparse/sparse_layout.h"

namespace sdc {
namespace {

// Both triangles, with row i moved to positions[i].
template <class T>
SparseEntries<T> both_triangles(const LowerTriangle<T>& a, const Order& positions) {
  const Index n = std::ssize(a.diagonal);
  SparseEntries<T> out;
  out.diagonal.resize(n);
  for (Index i = 0; i < n; ++i) out.diagonal[positions[i]] = a.diagonal[i];
  out.values.resize(2 * a.entries.size());
  out.graph = graph_of(
      n, a.entries, [&](const auto& entry) { return std::pair(positions[entry.row], positions[entry.col]); },
      [&](const auto& entry, Index in_col, Index in_row) {
        out.values[in_col] = entry.value;
        out.values[in_row] = conjugate(entry.value);
      });
  return out;
}

// The row that holds every off-diagonal entry. With fewer than three the matrix is as good as tridiagonal.
std::optional<Slot> arrow_tip(const Graph& graph) {
  for (Index v = 0; v < graph.size(); ++v) {
    if (graph.degree(v) > 2 && 2 * graph.degree(v) == std::ssize(graph.targets)) return static_cast<Slot>(v);
  }
  return std::nullopt;
}

template <class T>
StructuredMatrix as_arrowhead(const LowerTriangle<T>& a, Slot tip, Context& context) {
  const Index n = std::ssize(a.diagonal);
  Order order = natural_order(n);
  std::swap(order[tip], order.back());
  const SparseEntries<T> entries = both_triangles(a, order);
  std::vector<T> border(n - 1);
  entries.for_column(n - 1, [&](Index i, T value) { border[i] = conjugate(value); });
  return from_arrowhead(n, entries.diagonal.data(), border.data(), reordering(std::move(order)), context);
}

template <class T>
StructuredMatrix as_band(const LowerTriangle<T>& a, Order order, Index kd, Context& context) {
  const Index n = std::ssize(a.diagonal);
  context.require_memory(static_cast<double>(kd + 1) * static_cast<double>(n) * sizeof(T), "the band");
  const Order positions = positions_in(order);
  Matrix<T> band(kd + 1, n);
  for (Index i = 0; i < n; ++i) band(0, positions[i]) = a.diagonal[i];
  for (const auto& entry : a.entries) {
    const Index i = positions[entry.row];
    const Index j = positions[entry.col];
    band(std::abs(i - j), std::min(i, j)) = i > j ? entry.value : conjugate(entry.value);
  }
  return from_lower_band(std::move(band), reordering(std::move(order)), context);
}

template <class T>
double longest_column(const SparseEntries<T>& a) {
  double longest = 0;
  for (Index j = 0; j < a.graph.size(); ++j) {
    double sum = abs2(a.diagonal[j]);
    a.for_column(j, [&](Index, T value) { sum += abs2(value); });
    longest = std::max(longest, sum);
  }
  return std::sqrt(longest);
}

template <class T>
StructuredMatrix choose_form(const LowerTriangle<T>& a, Context& context) {
  SparseLayout layout;
  {
    const Graph graph = both_triangles(a, natural_order(std::ssize(a.diagonal))).graph;
    if (const std::optional<Slot> tip = arrow_tip(graph)) return as_arrowhead(a, *tip, context);
    layout = choose_layout(graph, context);
  }
  if (layout.bandwidth) return as_band(a, std::move(layout.order), *layout.bandwidth, context);

  const Order positions = positions_in(layout.order);
  for (Slot& hub : layout.hubs) hub = positions[hub];
  SparseEntries<T> entries = both_triangles(a, positions);
  const double norm = longest_column(entries);
  auto form = std::make_shared<const SparseForm<T>>(std::move(entries), std::move(layout.hubs), layout.rank,
                                                    std::move(layout.level_ranks),
                                                    leaf_size_for(layout.rank, context.options()));
  return make_matrix<T>(std::move(form), 0, reordering(std::move(layout.order)), context, norm);
}

}  // namespace

template <class T>
StructuredMatrix from_lower_triangle(const LowerTriangle<T>& a, Context& context) {
  StructuredMatrix matrix = choose_form(a, context);
  matrix.exponent += a.exponent;
  return matrix;
}

template <class T>
StructuredMatrix from_sparse(const Triplets<T>& given, Context& context) {
  const double bytes_a_row = 48 + 2 * sizeof(T);
  const double bytes_an_entry = (given.uplo == 'F' ? 0.5 : 1) * (16 + 3 * sizeof(T));
  context.require_memory(bytes_a_row * static_cast<double>(given.n) + bytes_an_entry * static_cast<double>(given.count),
                         "ordering the sparse matrix");
  return from_lower_triangle(assemble_triplets(given, context), context);
}

template StructuredMatrix from_lower_triangle(const LowerTriangle<double>&, Context&);
template StructuredMatrix from_lower_triangle(const LowerTriangle<Complex>&, Context&);
template StructuredMatrix from_sparse(const Triplets<double>&, Context&);
template StructuredMatrix from_sparse(const Triplets<Complex>&, Context&);

}  // namespace sdc
