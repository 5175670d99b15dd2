#include "matrix/pencil/reduced_form.h"

#include "dense/hermitian_part.h"
#include "hss/recompress.h"
#include "matrix/pencil/cholesky.h"
#include "matrix/pencil/reduction.h"
#include "runtime/error.h"

namespace sdc {

template <class T>
void ReducedForm<T>::multiply(View<const T> x, View<T> y) const {
  Matrix<T> solved(x);
  divide_by_factor(*pair_.l, Op::kAdjoint, solved.view());
  pair_.a.multiply_hermitian(solved, y);
  divide_by_factor(*pair_.l, Op::kNone, y);
}

template <class T>
void ReducedForm<T>::to_dense(View<T> s) const {
  fill(s, 0);
  pair_.a.for_each([&](Index i, Index j, T entry) { s(j, i) = conjugate(s(i, j) = entry); });
  divide_by_factor(*pair_.l, Op::kNone, s);
  adjoint_in_place(s);
  divide_by_factor(*pair_.l, Op::kNone, s);
  keep_hermitian_part(s);
}

template <class T>
std::shared_ptr<const Hss<T>> ReducedForm<T>::as_hss(Index leaf_size, Context& context) const {
  Tree tree = Tree::balanced(order(), leaf_size);
  // Each node has a few matrices of the order of its basis.
  const auto basis = static_cast<double>(tree.node_count() > 1 ? 2 * pair_.open_rows : 0);
  const double entries = static_cast<double>(order()) * (static_cast<double>(std::min(leaf_size, order())) + basis) +
                         2 * basis * basis * static_cast<double>(tree.node_count());
  context.reserve_memory(entries * sizeof(T) + kRecompressionBytesPerNode * static_cast<double>(tree.node_count()),
                         text("a pencil of off-diagonal rank ", rank()));
  Generators<T> generators = reduced_generators(pair_.a, *pair_.l, std::move(tree), context);
  orthonormalize(generators, context);
  return std::make_shared<const Generators<T>>(std::move(generators));
}

template class ReducedForm<double>;
template class ReducedForm<Complex>;

}  // namespace sdc
