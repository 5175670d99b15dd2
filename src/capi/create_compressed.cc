// Constructors for dense, kernel and Toeplitz matrices, and for entries from a callback.
#include "capi/barrier.h"
#include "matrix/compress/kernel_function.h"
#include "matrix/create/from_entries.h"
#include "matrix/create/from_kernel.h"
#include "matrix/create/from_radial.h"
#include "matrix/create/from_toeplitz.h"

using namespace sdc;

namespace {

View<const double> input_points(const double* points, Index n, Index dim) {
  require_order(n, "n");
  if (dim < 1 || dim > kMaxDimension) fail(SDC_ERR_ARGUMENT, "dim is ", dim, "; it must be 1, 2 or 3");
  return input_matrix<double>(points, dim, n, dim, "points", "dim");
}

}  // namespace

sdc_status sdc_hss_create(sdc_scalar type, char uplo, int64_t n, const void* a, int64_t lda, const sdc_options* opts,
                          sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    const char triangle = require_flag(uplo, "LUF", "uplo");
    require_order(n, "n");
    return from_dense(input_matrix<T>(a, n, n, lda, "a", "lda"), triangle, context);
  });
}

sdc_status sdc_hss_create_entries(sdc_scalar type, int64_t n, sdc_entries_fn entries, void* user,
                                  const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    require_order(n, "n");
    require_pointer(entries, "entries");
    return from_entries<T>(n, entries, user, context);
  });
}

sdc_status sdc_hss_create_kernel(const char* kernel, double scale, int64_t n, int64_t dim, const double* points,
                                 const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, SDC_F64, opts, out, [&](auto, Context& context) {
    require_pointer(kernel, "kernel");
    return from_kernel(kernel, scale, input_points(points, n, dim), context);
  });
}

sdc_status sdc_hss_create_radial(sdc_radial_fn kernel, void* user, int64_t n, int64_t dim, const double* points,
                                 const double* diagonal, const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, SDC_F64, opts, out, [&](auto, Context& context) {
    require_pointer(kernel, "kernel");
    return from_radial(kernel, user, input_points(points, n, dim), diagonal, context);
  });
}

sdc_status sdc_hss_create_toeplitz(sdc_scalar type, int64_t n, const void* first_column, const sdc_options* opts,
                                   sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    require_order(n, "n");
    return from_toeplitz(n, input_array<T>(first_column, n, "first_column"), context);
  });
}
