// Read by columns, a panel is X^T. So F X is computed as X^T F^T, and F^H X as the conjugate of conj(X^T) F.
#include "eigmat/dense_factor.h"

#include "dense/blas.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// Columns in one matrix product: enough to repay a call of BLAS, and few enough to share a large F among threads.
constexpr Index kColumnsPerTask = 256;

}  // namespace

template <class T>
void DenseFactor<T>::apply(Direction direction, Panel x, Scratch& scratch, int threads) const {
  const bool adjoint = direction == Direction::kAdjoint;
  const Index rows_in = adjoint ? entries_.rows() : entries_.cols();
  const Index rows_out = adjoint ? entries_.cols() : entries_.rows();
  const View<T> xt = x.transposed<T>(entries_.rows());
  Scratch::Frame frame(scratch);
  const View<T> before{frame.take<T>(xt.rows * rows_in), xt.rows, rows_in, xt.rows};
  for (Index j = 0; j < rows_in; ++j) {
    for (Index i = 0; i < xt.rows; ++i) before(i, j) = adjoint ? conjugate(xt(i, j)) : xt(i, j);
  }
  fill(xt.col_range(rows_out, xt.cols - rows_out), 0);
  if (!kIsComplex<T> && xt.rows == 1 && xt.ld == 1 && xt.cols <= kColumnsPerTask && !entries_.empty()) {
    return gemv<T>(entries_.view(), adjoint ? Op::kTranspose : Op::kNone, before.data, xt.data);
  }
  parallel_ranges(threads, rows_out, kColumnsPerTask, [&](Index begin, Index end, int) {
    const View<T> out = xt.col_range(begin, end - begin);
    if (!adjoint) {
      gemm<T>(1, before, Op::kNone, entries_.view().row_range(begin, out.cols), Op::kTranspose, 0, out);
      return;
    }
    gemm<T>(1, before, Op::kNone, entries_.view().col_range(begin, out.cols), Op::kNone, 0, out);
    conjugate_entries(out);
  });
}

template class DenseFactor<double>;
template class DenseFactor<Complex>;

}  // namespace sdc
