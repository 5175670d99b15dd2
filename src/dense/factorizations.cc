#include "dense/factorizations.h"

#include "dense/lapacke_call.h"
#include "dense/svd_padding.h"

namespace sdc {
namespace {

// Divide and conquer, or the slower QR iteration, which converges where the other gives up.
template <class T>
int thin_svd(Matrix<T> a, bool divide_and_conquer, Matrix<T>& u, double* s, Matrix<T>& vh) {
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  const int k = std::min(m, n);
  a = padded_input(std::move(a));
  Buffer<int> iwork(Index{8} * k);
  Buffer<double> rwork(kIsComplex<T> ? Index{k} * (Index{5} * k + Index{2} * std::max(m, n) + 7) : 0);
  return with_padded_workspace<T>(m, n, [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return divide_and_conquer ? LAPACKE_zgesdd_work(LAPACK_COL_MAJOR, 'S', m, n, a.data(), m, s, u.data(), m,
                                                      vh.data(), k, work, lwork, rwork.data(), iwork.data())
                                : LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'S', 'S', m, n, a.data(), m, s, u.data(), m,
                                                      vh.data(), k, work, lwork, rwork.data());
    } else {
      return divide_and_conquer ? LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'S', m, n, a.data(), m, s, u.data(), m,
                                                      vh.data(), k, work, lwork, iwork.data())
                                : LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'S', 'S', m, n, a.data(), m, s, u.data(), m,
                                                      vh.data(), k, work, lwork);
    }
  });
}

}  // namespace

template <class T>
Qr<T> qr(Matrix<T> a) {
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  const int k = std::min(m, n);
  Matrix<T> r(k, n);
  if (k == 0) return {Matrix<T>(m, 0), std::move(r)};
  Buffer<T> tau(k);
  const auto factor = [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zgeqrf_work(LAPACK_COL_MAJOR, m, n, a.data(), m, tau.data(), work, lwork);
    } else {
      return LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, m, n, a.data(), m, tau.data(), work, lwork);
    }
  };
  const auto form_q = [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zungqr_work(LAPACK_COL_MAJOR, m, k, k, a.data(), m, tau.data(), work, lwork);
    } else {
      return LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, m, k, k, a.data(), m, tau.data(), work, lwork);
    }
  };
  check_info(with_workspace<T>(factor), "geqrf");
  for (Index j = 0; j < n; ++j) std::copy_n(&a(0, j), std::min<Index>(j + 1, k), &r(0, j));
  check_info(with_workspace<T>(form_q), "orgqr");
  return {k == n ? std::move(a) : Matrix<T>(a.view().col_range(0, k)), std::move(r)};
}

template <class T>
Svd<T> svd(Matrix<T> a, double threshold) {
  const Index k = std::min(a.rows(), a.cols());
  const Index cols = a.cols();
  auto u = padded_output<T>(a.rows(), k);
  auto vh = padded_output<T>(k, cols);
  std::vector<double> values(k);
  if (a.rows() == 1 && a.cols() == 1) {
    values[0] = std::abs(a(0, 0));
    u(0, 0) = values[0] >= std::numeric_limits<double>::min() ? a(0, 0) / values[0] : T{1};
    vh(0, 0) = 1;
  } else if (k > 0 && thin_svd(a, true, u, values.data(), vh) != 0) {
    check_info(thin_svd(std::move(a), false, u, values.data(), vh), "gesvd");
  }
  trim_to_rank(u, values, threshold);
  const Index rank = std::ssize(values);
  return {std::move(u), std::move(values), adjoint<T>(vh.view().block(0, 0, rank, cols))};
}

template <class T>
Index rank_above(Matrix<T> a, double threshold) {
  if (a.empty()) return 0;
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  std::vector<double> values(std::min(m, n));
  Buffer<double> rwork(kIsComplex<T> ? 5 * values.size() : 0);
  a = padded_input(std::move(a));
  T unused{};
  const auto decompose = [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'N', 'N', m, n, a.data(), m, values.data(), &unused, 1, &unused, 1,
                                 work, lwork, rwork.data());
    } else {
      return LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'N', 'N', m, n, a.data(), m, values.data(), &unused, 1, &unused, 1,
                                 work, lwork);
    }
  };
  check_info(with_padded_workspace<T>(m, n, decompose), "gesvd");
  return std::ranges::count_if(values, [&](double value) { return value > threshold; });
}

template Index rank_above(Matrix<double>, double);
template Index rank_above(Matrix<Complex>, double);
template Qr<double> qr(Matrix<double>);
template Qr<Complex> qr(Matrix<Complex>);
template Svd<double> svd(Matrix<double>, double);
template Svd<Complex> svd(Matrix<Complex>, double);

}  // namespace sdc
