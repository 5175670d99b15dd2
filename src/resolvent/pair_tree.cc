#include "resolvent/pair_tree.h"

#include "hss/combination.h"
#include "matrix/create/from_matvec.h"
#include "matrix/pencil/entries.h"
#include "matrix/pencil/reduced_form.h"
#include "matrix/pencil/reduction.h"

namespace sdc {
namespace {

// Each function returns a and b, with the sizes of the rows of a in place of the weights.

template <class T>
PairTree<T> of_sparse_pair(const SparsePair<T>& pair, Context& context) {
  const Tree tree = Tree::balanced(pair.a.order(), std::max<Index>(16, 8 * pair.open_rows));
  std::vector<double> sizes(tree.order());
  pair.a.for_each([&](Index i, Index j, T entry) {
    for (const Index row : {i, j}) sizes[row] = std::max(sizes[row], largest_part(entry));
  });
  return {sparse_generators(pair.a, tree, context), sparse_generators(pair.b, tree, context), std::move(sizes)};
}

// A is compressed and B sparse. Both are scaled and ordered as the constructor did it.
template <class T>
PairTree<T> of_compressed_pair(const StructuredMatrix& pencil, Context& context) {
  const Transform& transform = *pencil.transform;
  const Order order = transform.permutation.empty() ? natural_order(pencil.order()) : transform.permutation;
  StructuredMatrix given = pencil.pencil->a;
  if (!given.transform->keeps_rows()) given = from_products<T>(given, context);
  Generators<T> a = generators_of<T>(given, leaf_size_for(pencil.rank(), context.options()), context);
  const int exponent = given.exponent - pencil.exponent;
  std::vector<double> scales(order.size());
  for (Index i = 0; i < std::ssize(order); ++i)
    scales[i] = std::ldexp(transform.scales[order[i]], exponent / 2) * std::sqrt(std::ldexp(1.0, exponent % 2));
  a.scale_rows_and_columns(scales);
  for (double& scale : scales) scale *= scale * given.norm;

  LowerColumns<T> b = by_columns(entries_of<T>(pencil.pencil->definite_b(), context), positions_in(order));
  std::vector<double> roots(order.size());
  for (Index j = 0; j < b.order(); ++j) roots[j] = std::sqrt(std::real(b.values[b.starts[j]]));
  for (Index j = 0; j < b.order(); ++j) {
    for (Index k = b.starts[j]; k < b.starts[j + 1]; ++k) b.values[k] = b.values[k] / roots[j] / roots[b.rows[k]];
  }
  Generators<T> of_b = sparse_generators(b, a.tree(), context);
  return {std::move(a), std::move(of_b), std::move(scales)};
}

}  // namespace

template <class T>
PairTree<T> pair_tree(const StructuredMatrix& pencil, const Form<T>& form, double largest_shift, Context& context) {
  PairTree<T> pair = form.sparse_pair() != nullptr ? of_sparse_pair(*form.sparse_pair(), context)
                                                   : of_compressed_pair<T>(pencil, context);
  const double largest_row = std::ranges::max(pair.weights);
  const double floor = std::clamp(largest_shift, kEps * largest_row, largest_row);
  for (double& weight : pair.weights) weight = largest_row > 0 ? 1 / std::sqrt(weight + floor) : 1;
  pair.a.scale_rows_and_columns(pair.weights);
  pair.b.scale_rows_and_columns(pair.weights);
  return {combination(1, pair.a, 0, pair.b), combination(0, pair.a, 1, pair.b), std::move(pair.weights)};
}

template PairTree<double> pair_tree(const StructuredMatrix&, const Form<double>&, double, Context&);
template PairTree<Complex> pair_tree(const StructuredMatrix&, const Form<Complex>&, double, Context&);

}  // namespace sdc
