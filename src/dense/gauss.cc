#include "dense/gauss.h"

#include <cblas.h>

#include "dense/lapacke_call.h"

namespace sdc {
namespace {

// P panel = L U, and then the first rows of P rest are divided by the top of L.
template <class T>
bool factor_panel(View<T> panel, View<T> rest) {
  const int count = blas_int(panel.cols);
  Buffer<int> pivots(count);
  const BlasCall gate;
  int info = 0;
  if constexpr (kIsComplex<T>) {
    info = LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, blas_int(panel.rows), count, panel.data, blas_int(panel.ld),
                               pivots.data());
  } else {
    info = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, blas_int(panel.rows), count, panel.data, blas_int(panel.ld),
                               pivots.data());
  }
  if (info > 0) return false;
  check_info(info, "getrf");
  for (Index j = 0; j < rest.cols; ++j) {
    for (Index i = 0; i < count; ++i) std::swap(rest(i, j), rest(pivots[i] - 1, j));
  }
  if constexpr (kIsComplex<T>) {
    const Complex one = 1;
    cblas_ztrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, count, blas_int(rest.cols), &one,
                panel.data, blas_int(panel.ld), rest.data, blas_int(rest.ld));
  } else {
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, count, blas_int(rest.cols), 1,
                panel.data, blas_int(panel.ld), rest.data, blas_int(rest.ld));
  }
  return true;
}

}  // namespace

template <class T>
bool eliminate_columns(View<T> a, Index count) {
  if (count == 0) return true;
  const View<T> panel = a.col_range(0, count);
  const View<T> rest = a.col_range(count, a.cols - count);
  if (!factor_panel(panel, rest)) return false;
  const Index below = a.rows - count;
  gemm<T>(-1, panel.row_range(count, below), Op::kNone, rest.row_range(0, count), Op::kNone, 1,
          rest.row_range(count, below));
  return true;
}

template bool eliminate_columns(View<double>, Index);
template bool eliminate_columns(View<Complex>, Index);

}  // namespace sdc
