#include "matrix/create/from_generators.h"

#include "hss/recompress.h"
#include "runtime/error.h"

namespace sdc {
namespace {

// A basis column can have any length, even one that no double holds, so lengths are kept as base-2 logarithms.
using Logs = std::vector<double>;
constexpr double kLogOfZero = -std::numeric_limits<double>::infinity();

// The length of a vector whose entries have these logarithms.
double log_length(const Logs& entries) {
  const double largest = *std::max_element(entries.begin(), entries.end());
  if (largest == kLogOfZero) return largest;
  double sum = 0;
  for (const double entry : entries) sum += std::exp2(2 * (entry - largest));
  return largest + std::log2(sum) / 2;
}

template <class T>
Generators<T> read_ranks(const CallerTree& shape, const CallerGenerators& given, const Context& context) {
  const Tree& tree = shape.tree();
  Generators<T> a(tree);
  double entries = 0;
  for (Index i = 0; i < tree.node_count(); ++i) {
    const auto rows = static_cast<double>(tree[i].is_leaf() ? tree[i].size : 0);
    if (i > 0) a[i].rank = shape.rank(given.ranks, i);
    entries += rows * rows;
    if (i == 0) continue;
    const Index parent = tree[i].parent;
    const Index sibling_rank = i == tree[parent].right ? a[tree[parent].left].rank : 0;
    entries += static_cast<double>(a[i].rank) * (rows + static_cast<double>(a[parent].rank + sibling_rank));
  }
  context.require_memory(2 * entries * sizeof(T), "copying the generators");
  return a;
}

// Sets u, scaled to columns of length near 1, and returns the lengths it had.
template <class T>
Logs read_basis(View<const T> given, Matrix<T>& u) {
  u = Matrix<T>(given);
  Logs logs(u.cols());
  for (Index j = 0; j < u.cols(); ++j) {
    const View<T> column = u.view().col_range(j, 1);
    const int exponent = exponent_of(largest_entry<T>(column));
    scale_by_power_of_two(column, -exponent);
    logs[j] = exponent + std::log2(frobenius_norm<T>(column));
    if (logs[j] != kLogOfZero) scale_by_power_of_two(column, exponent - static_cast<int>(std::round(logs[j])));
  }
  return logs;
}

// The same for the two transfer matrices below a node. Lengths are those it would have over orthogonal columns.
template <class T>
void read_transfers(const CallerTree& shape, BlockArray r, Index node, Generators<T>& a, std::vector<Logs>& logs) {
  const TreeNode& at = a.tree()[node];
  for (const Index c : {at.left, at.right}) a[c].r = Matrix<T>(shape.block<T>(r, c, a[c].rank, a[node].rank));
  for (Index j = 0; j < a[node].rank; ++j) {
    Logs entries{kLogOfZero};
    for (const Index c : {at.left, at.right}) {
      for (Index k = 0; k < a[c].rank; ++k) entries.push_back(logs[c][k] + std::log2(largest_part(a[c].r(k, j))));
    }
    logs[node].push_back(log_length(entries));
    for (const Index c : {at.left, at.right}) {
      for (Index k = 0; k < a[c].rank; ++k) {
        a[c].r(k, j) = shifted(a[c].r(k, j), std::round(logs[c][k]) - std::round(logs[node][j]));
      }
    }
  }
}

// Calls f(entry, e) for each entry of each coupling, which becomes entry 2^e between the scaled bases.
template <class T, class F>
void for_each_coupling_entry(Generators<T>& a, const std::vector<Logs>& logs, const F& f) {
  for (Index i = 0; i < a.tree().node_count(); ++i) {
    const TreeNode& at = a.tree()[i];
    for (Index j = 0; j < a[i].b.cols(); ++j) {
      for (Index k = 0; k < a[i].b.rows(); ++k) {
        f(a[i].b(k, j), std::round(logs[at.left][k]) + std::round(logs[at.right][j]));
      }
    }
  }
}

}  // namespace

template <class T>
StructuredMatrix from_generators(const CallerTree& shape, const CallerGenerators& given, Context& context) {
  const Tree& tree = shape.tree();
  Generators<T> a = read_ranks<T>(shape, given, context);
  std::vector<Logs> logs(tree.node_count());
  for (Index i = tree.node_count() - 1; i >= 0; --i) {
    const TreeNode& at = tree[i];
    if (at.is_leaf()) {
      logs[i] = read_basis(shape.block<T>(given.u, i, at.size, a[i].rank), a[i].u);
    } else {
      read_transfers(shape, given.r, i, a, logs);
      a[i].b = Matrix<T>(shape.block<T>(given.b, i, a[at.left].rank, a[at.right].rank));
    }
    context.advance();
  }
  double largest = std::logb(shape.largest_diagonal_entry<T>(given.d));
  for_each_coupling_entry(a, logs, [&](T x, double e) { largest = std::max(largest, e + std::logb(largest_part(x))); });
  const int exponent = matrix_exponent(largest);
  for_each_coupling_entry(a, logs, [&](T& x, double e) { x = shifted(x, e - exponent); });
  for (Index i = 0; i < tree.node_count(); ++i) {
    if (tree[i].is_leaf()) a[i].d = shape.diagonal_block<T>(given.d, i, exponent);
  }
  recompress_to_tol(a, context);
  return make_matrix<T>(std::make_shared<const HssForm<T>>(std::move(a)), exponent, {}, context);
}

template StructuredMatrix from_generators<double>(const CallerTree&, const CallerGenerators&, Context&);
template StructuredMatrix from_generators<Complex>(const CallerTree&, const CallerGenerators&, Context&);

}  // namespace sdc
