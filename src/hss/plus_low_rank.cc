#include "hss/plus_low_rank.h"

#include "dense/blas.h"
#include "dense/concatenate.h"
#include "dense/hermitian_part.h"
#include "hss/recompress.h"
#include "runtime/threads.h"

namespace sdc {

template <class T>
Generators<T> plus_low_rank(const Hss<T>& a, ConstView<T> z, ConstView<T> s, Context& context) {
  const Tree& tree = a.tree();
  double entries = 0;
  for (Index i = 0; i < tree.node_count(); ++i) {
    const auto rank = static_cast<double>(a.rank(i) + z.cols);
    const auto rows = static_cast<double>(tree[i].is_leaf() ? tree[i].size : 0);
    entries += rows * (rows + rank) + 2 * rank * rank;
  }
  context.require_memory(entries * sizeof(T) + kRecompressionBytesPerNode * static_cast<double>(tree.node_count()),
                         "the generators");

  const auto identity = Matrix<T>::identity(z.cols);
  Generators<T> sum(tree);
  parallel_for(context.threads(), tree.node_count(), [&](Index i, int) {
    const TreeNode& at = tree[i];
    auto& node = sum[i];
    node.rank = i == 0 ? 0 : a.rank(i) + z.cols;
    if (i > 0) node.r = at.parent == 0 ? Matrix<T>(node.rank, 0) : block_diagonal<T>(a.transfer(i), identity);
    if (at.is_leaf()) {
      const View<const T> rows = z.row_range(at.begin, at.size);
      node.u = i == 0 ? Matrix<T>(at.size, 0) : side_by_side<T>(a.basis(i), rows);
      node.d = a.diagonal(i);
      gemm<T>(1, product<T>(rows, s), Op::kNone, rows, Op::kAdjoint, 1, node.d.view());
      keep_hermitian_part(node.d.view());
    } else {
      node.b = block_diagonal<T>(a.coupling(i), s);
    }
    context.advance();
  });
  return sum;
}

template Generators<double> plus_low_rank(const Hss<double>&, View<const double>, View<const double>, Context&);
template Generators<Complex> plus_low_rank(const Hss<Complex>&, View<const Complex>, View<const Complex>, Context&);

}  // namespace sdc
