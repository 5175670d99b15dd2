#include "dense/factorizations.h"

#include "dense/concatenate.h"
#include "dense/lapacke_call.h"
#include "dense/svd_padding.h"
#include "runtime/context.h"
#include "runtime/thread_role.h"

namespace sdc {
namespace {

// Divide and conquer, or the slower QR iteration, which converges where the other gives up.
template <class T>
int lapack_svd(Matrix<T> a, Vectors vectors, bool divide_and_conquer, Matrix<T>& u, double* s, Matrix<T>& vh) {
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  const int k = std::min(m, n);
  const char job = vectors == Vectors::kNone ? 'N' : vectors == Vectors::kThin ? 'S' : 'A';
  const int ldu = blas_int(u.ld());
  const int ldv = blas_int(vh.ld());
  a = padded_input(std::move(a));
  Buffer<int> iwork(Index{8} * k);
  const Index rwork_columns = job == 'N' ? 7 : Index{5} * k + Index{2} * std::max(m, n) + 7;
  Buffer<double> rwork(kIsComplex<T> ? k * rwork_columns : 0);
  return with_padded_workspace<T>(m, n, [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return divide_and_conquer ? LAPACKE_zgesdd_work(LAPACK_COL_MAJOR, job, m, n, a.data(), m, s, u.data(), ldu,
                                                      vh.data(), ldv, work, lwork, rwork.data(), iwork.data())
                                : LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, job, job, m, n, a.data(), m, s, u.data(), ldu,
                                                      vh.data(), ldv, work, lwork, rwork.data());
    } else {
      return divide_and_conquer ? LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, job, m, n, a.data(), m, s, u.data(), ldu,
                                                      vh.data(), ldv, work, lwork, iwork.data())
                                : LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, job, job, m, n, a.data(), m, s, u.data(), ldu,
                                                      vh.data(), ldv, work, lwork);
    }
  });
}

}  // namespace

template <class T>
Qr<T> qr(Matrix<T> a, Vectors vectors) {
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  const int k = std::min(m, n);
  Matrix<T> r(k, n);
  const int columns = vectors == Vectors::kFull ? m : k;
  if (k == 0) return {columns == m ? Matrix<T>::identity(m) : Matrix<T>(m, 0), std::move(r)};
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
      return LAPACKE_zungqr_work(LAPACK_COL_MAJOR, m, columns, k, a.data(), m, tau.data(), work, lwork);
    } else {
      return LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, m, columns, k, a.data(), m, tau.data(), work, lwork);
    }
  };
  check_info(with_workspace<T>(factor), "geqrf");
  for (Index j = 0; j < n; ++j) std::copy_n(&a(0, j), std::min<Index>(j + 1, k), &r(0, j));
  if (columns > n) a = side_by_side<T>(a, Matrix<T>(m, columns - n));
  check_info(with_workspace<T>(form_q), "orgqr");
  return {columns == a.cols() ? std::move(a) : Matrix<T>(a.view().col_range(0, columns)), std::move(r)};
}

template <class T>
Svd<T> svd(Matrix<T> a, Vectors vectors) {
  const Index k = std::min(a.rows(), a.cols());
  const auto vectors_of = [&](Index rows) {
    return vectors == Vectors::kFull ? rows : vectors == Vectors::kThin ? k : 0;
  };
  const Index left = vectors_of(a.rows());
  const Index right = vectors_of(a.cols());
  const Index cols = a.cols();
  if (k == 0 && vectors == Vectors::kFull) return {Matrix<T>::identity(left), {}, Matrix<T>::identity(right)};
  auto u = padded_output<T>(a.rows(), left);
  auto vh = padded_output<T>(right, cols);
  std::vector<double> values(k);
  if (a.rows() == 1 && a.cols() == 1 && left > 0) {
    values[0] = std::abs(a(0, 0));
    u(0, 0) = values[0] >= std::numeric_limits<double>::min() ? a(0, 0) / values[0] : T{1};
    vh(0, 0) = 1;
  } else if (k > 0 && vectors == Vectors::kNone) {
    check_info(lapack_svd(std::move(a), vectors, false, u, values.data(), vh), "gesvd");
  } else if (k > 0 && lapack_svd(a, vectors, true, u, values.data(), vh) != 0) {
    if (thread_role.context != nullptr) thread_role.context->count_repairs(1);
    check_info(lapack_svd(std::move(a), vectors, false, u, values.data(), vh), "gesvd");
  }
  if (left < u.cols()) u = Matrix<T>(u.view().col_range(0, left));
  return {std::move(u), std::move(values), adjoint<T>(vh.view().col_range(0, cols))};
}

template <class T>
Svd<T> svd(Matrix<T> a, double threshold) {
  Svd<T> all = svd(std::move(a), Vectors::kThin);
  trim_to_rank(all.u, all.values, threshold);
  trim_to_rank(all.v, all.values, threshold);
  return all;
}

template <class T>
Index rank_above(Matrix<T> a, double threshold) {
  return std::ranges::count_if(svd(std::move(a), Vectors::kNone).values,
                               [&](double value) { return value > threshold; });
}

void bidiagonal_values(std::span<double> d, std::span<double> e) {
  Buffer<double> work(4 * d.size());
  const BlasCall gate(BlasDemand::kNothing);
  check_info(LAPACKE_dbdsqr_work(LAPACK_COL_MAJOR, 'U', blas_int(std::ssize(d)), 0, 0, 0, d.data(), e.data(), nullptr,
                                 1, nullptr, 1, nullptr, 1, work.data()),
             "dbdsqr");
}

template Index rank_above(Matrix<double>, double);
template Index rank_above(Matrix<Complex>, double);
template Qr<double> qr(Matrix<double>, Vectors);
template Qr<Complex> qr(Matrix<Complex>, Vectors);
template Svd<double> svd(Matrix<double>, Vectors);
template Svd<Complex> svd(Matrix<Complex>, Vectors);
template Svd<double> svd(Matrix<double>, double);
template Svd<Complex> svd(Matrix<Complex>, double);

}  // namespace sdc
