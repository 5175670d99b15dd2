#include "dense/dominant_range.h"

#include "dense/factorizations.h"
#include "dense/svd_padding.h"

namespace sdc {
namespace {

// Up to here the QR iteration on one side beats divide and conquer, which must form both.
constexpr Index kQrIterationOrder = 64;

}  // namespace

template <class T>
Range<T> dominant_range(Matrix<T> a, double threshold) {
  const Index k = std::min(a.rows(), a.cols());
  if (k == 0 || k > kQrIterationOrder) {
    Svd<T> both = svd(std::move(a), threshold);
    return {std::move(both.u), std::move(both.values)};
  }
  const int m = blas_int(a.rows());
  const int n = blas_int(a.cols());
  a = padded_input(std::move(a));
  auto u = padded_output<T>(m, k);
  std::vector<double> values(k);
  Buffer<double> rwork(kIsComplex<T> ? 5 * k : 0);
  T unused{};
  const auto decompose = [&](T* work, int lwork) {
    if constexpr (kIsComplex<T>) {
      return LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'S', 'N', m, n, a.data(), m, values.data(), u.data(), m, &unused, 1,
                                 work, lwork, rwork.data());
    } else {
      return LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'S', 'N', m, n, a.data(), m, values.data(), u.data(), m, &unused, 1,
                                 work, lwork);
    }
  };
  check_info(with_padded_workspace<T>(m, n, decompose), "gesvd");
  trim_to_rank(u, values, threshold);
  return {std::move(u), std::move(values)};
}

template Range<double> dominant_range(Matrix<double>, double);
template Range<Complex> dominant_range(Matrix<Complex>, double);

}  // namespace sdc
