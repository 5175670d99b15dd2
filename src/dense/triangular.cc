#include "dense/triangular.h"

#include <cblas.h>

#include <numeric>

#include "dense/lapacke_call.h"

namespace sdc {
namespace {

template <class T>
void trsm(CBLAS_SIDE side, View<const T> r, Op op, View<T> x) {
  if (x.empty()) return;
  const CBLAS_TRANSPOSE trans = op == Op::kNone ? CblasNoTrans : CblasConjTrans;
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    const Complex one = 1;
    cblas_ztrsm(CblasColMajor, side, CblasUpper, trans, CblasNonUnit, blas_int(x.rows), blas_int(x.cols), &one, r.data,
                blas_int(r.ld), x.data, blas_int(x.ld));
  } else {
    cblas_dtrsm(CblasColMajor, side, CblasUpper, trans, CblasNonUnit, blas_int(x.rows), blas_int(x.cols), 1, r.data,
                blas_int(r.ld), x.data, blas_int(x.ld));
  }
}

template <class T>
Matrix<T> leading_triangle(const Matrix<T>& a, Index order) {
  Matrix<T> r(order, order);
  for (Index j = 0; j < order; ++j) std::copy_n(&a(0, j), j + 1, &r(0, j));
  return r;
}

}  // namespace

template <class T>
void divide_left(ConstView<T> r, Op op, View<T> x) {
  trsm<T>(CblasLeft, r, op, x);
}

template <class T>
void divide_right(View<T> x, ConstView<T> r, Op op) {
  trsm<T>(CblasRight, r, op, x);
}

template <class T>
DenseCholesky<T> dense_cholesky(Matrix<T> a) {
  const int n = blas_int(a.rows());
  int info = 0;
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    info = LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), blas_int(a.ld()));
  } else {
    info = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), blas_int(a.ld()));
  }
  if (info > 0) fail(SDC_ERR_NO_CONVERGENCE, "a Cholesky factorisation met a pivot that is not positive");
  check_info(info, "potrf");
  DenseCholesky<T> out{leading_triangle(a, n), std::vector<Index>(n)};
  std::iota(out.pivots.begin(), out.pivots.end(), Index{0});
  return out;
}

template <class T>
DenseCholesky<T> pivoted_cholesky(Matrix<T> a, double threshold) {
  const int n = blas_int(a.rows());
  const double least_pivot = threshold * threshold;
  // pstrf takes its first pivot whatever the tolerance.
  double largest = 0;
  for (Index i = 0; i < n; ++i) largest = std::max(largest, std::real(a(i, i)));
  if (!(largest > least_pivot)) return {};
  std::vector<int> order(n);
  Buffer<double> work(Index{2} * n);
  int rank = 0;
  int info = 0;
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    info = LAPACKE_zpstrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), n, order.data(), &rank, least_pivot, work.data());
  } else {
    info = LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'U', n, a.data(), n, order.data(), &rank, least_pivot, work.data());
  }
  check_info(std::min(info, 0), "pstrf");  // a positive info only says that rank < n
  DenseCholesky<T> out{leading_triangle(a, rank), std::vector<Index>(rank)};
  for (Index i = 0; i < rank; ++i) out.pivots[i] = order[i] - 1;
  return out;
}

template void divide_left(ConstView<double>, Op, View<double>);
template void divide_right(View<double>, ConstView<double>, Op);
template DenseCholesky<double> dense_cholesky(Matrix<double>);
template DenseCholesky<double> pivoted_cholesky(Matrix<double>, double);
template void divide_left(ConstView<Complex>, Op, View<Complex>);
template void divide_right(View<Complex>, ConstView<Complex>, Op);
template DenseCholesky<Complex> dense_cholesky(Matrix<Complex>);
template DenseCholesky<Complex> pivoted_cholesky(Matrix<Complex>, double);

}  // namespace sdc
