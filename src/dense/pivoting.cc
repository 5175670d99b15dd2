#include "dense/pivoting.h"

#include "dense/lapacke_call.h"

namespace sdc {

template <class T>
std::vector<Index> independent_rows(ConstView<T> a) {
  if (a.empty()) return {};
  Matrix<T> wide = adjoint<T>(a);
  const int m = blas_int(wide.rows());
  const int n = blas_int(wide.cols());
  // Zero: every column is free to move.
  std::vector<int> pivots(n);
  Buffer<T> tau(m);
  Buffer<double> rwork(kIsComplex<T> ? Index{2} * n : 0);
  const auto factor = [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zgeqp3_work(LAPACK_COL_MAJOR, m, n, wide.data(), m, pivots.data(), tau.data(), work, lwork,
                                 rwork.data());
    } else {
      return LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, m, n, wide.data(), m, pivots.data(), tau.data(), work, lwork);
    }
  };
  check_info(with_workspace<T>(factor), "geqp3");
  std::vector<Index> rows(m);
  for (int k = 0; k < m; ++k) rows[k] = pivots[k] - 1;
  return rows;
}

template <class T>
Matrix<T> solve_square(Matrix<T> a, Matrix<T> b) {
  if (b.empty()) return b;
  const int n = blas_int(a.rows());
  Buffer<int> pivots(n);
  int info = 0;
  const BlasCall gate;
  if constexpr (kIsComplex<T>) {
    info = LAPACKE_zgesv_work(LAPACK_COL_MAJOR, n, blas_int(b.cols()), a.data(), n, pivots.data(), b.data(), n);
  } else {
    info = LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, blas_int(b.cols()), a.data(), n, pivots.data(), b.data(), n);
  }
  check_info(info, "gesv");
  return b;
}

template std::vector<Index> independent_rows<double>(View<const double>);
template std::vector<Index> independent_rows<Complex>(View<const Complex>);
template Matrix<double> solve_square(Matrix<double>, Matrix<double>);
template Matrix<Complex> solve_square(Matrix<Complex>, Matrix<Complex>);

}  // namespace sdc
