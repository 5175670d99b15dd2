// Calls on an sdc_hss.
#include "capi/barrier.h"
#include "capi/column_batches.h"

using namespace sdc;

sdc_status sdc_hss_multiply(const sdc_hss* a, sdc_scalar type, int64_t nrhs, const void* x, int64_t ldx, void* y,
                            int64_t ldy) {
  return guarded(__func__, [&] {
    const StructuredMatrix& matrix = value_of(a, "a");
    require_count(nrhs, "nrhs");
    with_vector_scalar(type, matrix.is_complex, [&]<class T>(T) {
      const auto in = input_matrix<T>(x, matrix.order(), nrhs, ldx, "x", "ldx");
      const auto out = output_matrix<T>(y, matrix.order(), nrhs, ldy, "y", "ldy");
      multiply_in_batches<T>(threads_of(matrix), in, out, [&](auto from, auto to) { matrix.multiply<T>(from, to); });
    });
  });
}

sdc_status sdc_hss_get(const sdc_hss* a, const char* key, double* value) {
  return guarded(__func__, [&] {
    const StructuredMatrix& matrix = value_of(a, "a");
    matrix.visit([&](const auto& form) {
      look_up({{"n", static_cast<double>(form.order())},
               {"scalar", static_cast<double>(matrix.is_complex ? SDC_C128 : SDC_F64)},
               {"rank", static_cast<double>(form.rank())},
               {"unstructured", matrix.is_unstructured() ? 1.0 : 0.0},
               {"levels", static_cast<double>(form.levels())},
               {"fallbacks", static_cast<double>(matrix.fallbacks)},
               {"blas_callers", static_cast<double>(blas_callers())},
               {"bytes", static_cast<double>(matrix.bytes())},
               {"condition", matrix.condition}},
              key, value);
    });
  });
}

void sdc_hss_destroy(sdc_hss* a) { delete a; }
