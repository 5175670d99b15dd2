// Calls on an sdc_projector.
#include "solver/spectral/projector.h"

#include "capi/barrier.h"
#include "capi/column_batches.h"

struct sdc_projector {
  sdc::Projector value;
};

using namespace sdc;

sdc_status sdc_projector_create(const sdc_hss* a, double shift, const sdc_options* opts, sdc_projector** out) {
  return create_handle(__func__, out, [&] {
    const StructuredMatrix& matrix = value_of(a, "a");
    if (!is_finite(shift)) fail(SDC_ERR_NOT_FINITE, "shift is NaN or infinite");
    return run_call(options_of(opts, matrix), [&](Context& context) { return make_projector(matrix, shift, context); });
  });
}

sdc_status sdc_projector_apply(const sdc_projector* p, sdc_scalar type, int64_t nrhs, const void* x, int64_t ldx,
                               void* y, int64_t ldy) {
  return guarded(__func__, [&] {
    const Projector& projector = value_of(p, "p");
    require_count(nrhs, "nrhs");
    with_vector_scalar(type, projector.is_complex, [&]<class T>(T) {
      const auto in = input_matrix<T>(x, projector.order(), nrhs, ldx, "x", "ldx");
      const auto out = output_matrix<T>(y, projector.order(), nrhs, ldy, "y", "ldy");
      multiply_in_batches<T>(threads_of(projector), in, out, [&](auto from, auto to) { projector.apply<T>(from, to); });
    });
  });
}

sdc_status sdc_projector_diagonal(const sdc_projector* p, double* diagonal) {
  return guarded(__func__, [&] {
    const Projector& projector = value_of(p, "p");
    if (projector.order() == 0) return;
    require_pointer(diagonal, "diagonal");
    const std::vector<double> entries = run_call(threads_of(projector), [&](Context& context) {
      context.begin_stage("summing the diagonal", static_cast<double>(projector.order()));
      return projector.diagonal();
    });
    std::ranges::copy(entries, diagonal);
  });
}

sdc_status sdc_projector_get(const sdc_projector* p, const char* key, double* value) {
  return guarded(__func__, [&] {
    const Projector& projector = value_of(p, "p");
    look_up({{"n", static_cast<double>(projector.order())},
             {"scalar", static_cast<double>(projector.is_complex ? SDC_C128 : SDC_F64)},
             {"trace", projector.trace},
             {"count", static_cast<double>(std::llround(projector.trace))},
             {"rank", static_cast<double>(projector.rank())},
             {"iterations", static_cast<double>(projector.iterations)},
             {"blas_callers", static_cast<double>(blas_callers())},
             {"bytes", static_cast<double>(projector.bytes())}},
            key, value);
  });
}

void sdc_projector_destroy(sdc_projector* p) { delete p; }
