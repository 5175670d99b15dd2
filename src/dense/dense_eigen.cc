#include "dense/dense_eigen.h"

#include "dense/lapacke_call.h"
#include "dense/orthogonality.h"

namespace sdc {
namespace {

// Up to here divide and conquer would run the QR iteration anyway, after more set-up.
constexpr Index kQrOrder = 25;
// Columns of workspace that let the reduction and the back-transformation run blocked.
constexpr Index kBlockColumns = 64;
constexpr Index kReflectorWorkspace = Index{65} * 64;

}  // namespace

bool inside_lapack() { return LapackCall::is_inside; }

// Workspace sizes are worked out here, in 64 bits: LAPACK's own queries overflow for large n.
template <class T>
void eigh(View<T> a, double* values, bool vectors) {
  const Index n = a.rows;
  if (n == 0) return;
  const char job = vectors ? 'V' : 'N';
  const Index square = vectors ? n * n : 0;
  const int lwork = blas_int(2 * square + (kBlockColumns + 6) * n + kReflectorWorkspace);
  Buffer<T> work(lwork);
  Buffer<int> iwork(3 + 5 * n);
  if constexpr (kIsComplex<T>) {
    Buffer<double> rwork(1 + 5 * n + 2 * square);
    const LapackCall call;
    check_info(
        LAPACKE_zheevd_work(LAPACK_COL_MAJOR, job, 'L', blas_int(n), a.data, blas_int(a.ld), values, work.data(), lwork,
                            rwork.data(), blas_int(std::ssize(rwork)), iwork.data(), blas_int(std::ssize(iwork))),
        "zheevd");
  } else {
    const LapackCall call;
    check_info(LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, job, 'L', blas_int(n), a.data, blas_int(a.ld), values, work.data(),
                                   lwork, iwork.data(), blas_int(std::ssize(iwork))),
               "dsyevd");
  }
  work = Buffer<T>();
  if (vectors && n > kQrOrder) restore_orthogonality(a);
}

void eigh_tridiagonal(Index n, double* d, double* e, View<double> vectors) {
  if (n == 0) return;
  if (vectors.empty()) {
    const LapackCall call(BlasDemand::kNothing);
    check_info(LAPACKE_dsterf_work(blas_int(n), d, e), "dsterf");
  } else if (n <= kQrOrder) {
    double work[2 * kQrOrder];
    const LapackCall call(BlasDemand::kNothing);
    check_info(LAPACKE_dsteqr_work(LAPACK_COL_MAJOR, 'I', blas_int(n), d, e, vectors.data, blas_int(vectors.ld), work),
               "dsteqr");
  } else {
    const int lwork = blas_int(1 + 4 * n + n * n);
    Buffer<double> work(lwork);
    Buffer<int> iwork(3 + 5 * n);
    {
      const LapackCall call;
      check_info(LAPACKE_dstedc_work(LAPACK_COL_MAJOR, 'I', blas_int(n), d, e, vectors.data, blas_int(vectors.ld),
                                     work.data(), lwork, iwork.data(), blas_int(std::ssize(iwork))),
                 "dstedc");
    }
    work = Buffer<double>();
    restore_orthogonality(vectors);
  }
}

template <class T>
void reduce_band(View<T> band, double* d, double* e) {
  const int n = blas_int(band.cols);
  if (n == 0) return;
  const int kd = blas_int(band.rows - 1);
  Buffer<T> work(n);
  T unused{};
  if constexpr (kIsComplex<T>) {
    const LapackCall call(BlasDemand::kNothing);
    check_info(LAPACKE_zhbtrd_work(LAPACK_COL_MAJOR, 'N', 'L', n, kd, band.data, blas_int(band.ld), d, e, &unused, 1,
                                   work.data()),
               "zhbtrd");
  } else {
    const LapackCall call(BlasDemand::kNothing);
    check_info(LAPACKE_dsbtrd_work(LAPACK_COL_MAJOR, 'N', 'L', n, kd, band.data, blas_int(band.ld), d, e, &unused, 1,
                                   work.data()),
               "dsbtrd");
  }
}

template void eigh(View<double>, double*, bool);
template void eigh(View<Complex>, double*, bool);
template void reduce_band(View<double>, double*, double*);
template void reduce_band(View<Complex>, double*, double*);

}  // namespace sdc
