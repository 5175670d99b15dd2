#include "dense/panel_qr.h"

#include "dense/lapacke_call.h"

namespace sdc {

template <class T>
void factor_panel_qr(View<T> a, View<T> t) {
  const auto geqrt = [] {
    if constexpr (kIsComplex<T>)
      return LAPACKE_zgeqrt_work;
    else
      return LAPACKE_dgeqrt_work;
  }();
  Buffer<T> work(t.rows * a.cols);
  const BlasCall gate;
  check_info(geqrt(LAPACK_COL_MAJOR, blas_int(a.rows), blas_int(a.cols), blas_int(t.rows), a.data, blas_int(a.ld),
                   t.data, blas_int(t.ld), work.data()),
             "geqrt");
}

template void factor_panel_qr(View<double>, View<double>);
template void factor_panel_qr(View<Complex>, View<Complex>);

}  // namespace sdc
