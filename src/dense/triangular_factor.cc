#include "dense/triangular_factor.h"

#include "dense/lapacke_call.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kLeastPieceRows = 512;
constexpr Index kPanelWidth = 32;

// geqrt, unlike geqrf, is BLAS-3 for narrow matrices too.
template <class T>
void factor_piece(Matrix<T> a, View<T> r) {
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  const int panel = blas_int(std::min({kPanelWidth, a.rows(), a.cols()}));
  Buffer<T> reflectors(Index{panel} * n);
  Buffer<T> work(Index{panel} * n);
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    check_info(LAPACKE_zgeqrt_work(LAPACK_COL_MAJOR, m, n, panel, a.data(), m, reflectors.data(), panel, work.data()),
               "geqrt");
  } else {
    check_info(LAPACKE_dgeqrt_work(LAPACK_COL_MAJOR, m, n, panel, a.data(), m, reflectors.data(), panel, work.data()),
               "geqrt");
  }
  for (Index j = 0; j < n; ++j) std::copy_n(&a(0, j), std::min(j + 1, r.rows), r.col(j));
}

}  // namespace

template <class T>
Matrix<T> triangular_factor(ConstView<T> a, Context& context) {
  if (a.empty()) return Matrix<T>(0, a.cols);
  const Index pieces = std::max<Index>(1, a.rows / std::max(kLeastPieceRows, 4 * a.cols));
  const Index height = std::min(a.rows, a.cols);
  Matrix<T> stack(pieces * height, a.cols);
  parallel_for(context.threads(), pieces, [&](Index k, int) {
    const Index first = k * a.rows / pieces;
    const Index end = (k + 1) * a.rows / pieces;
    factor_piece(Matrix<T>(a.row_range(first, end - first)), stack.view().row_range(k * height, height));
    context.advance();
  });
  if (pieces == 1) return stack;
  return triangular_factor<T>(stack, context);
}

template Matrix<double> triangular_factor<double>(View<const double>, Context&);
template Matrix<Complex> triangular_factor<Complex>(View<const Complex>, Context&);

}  // namespace sdc
