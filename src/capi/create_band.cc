// Constructors for tridiagonal and band matrices.
#include "capi/barrier.h"
#include "matrix/create/from_band.h"

using namespace sdc;

sdc_status sdc_hss_create_tridiagonal(sdc_scalar type, int64_t n, const double* d, const void* e,
                                      const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    require_order(n, "n");
    const auto* diagonal = input_array<double>(d, n, "d");
    return from_tridiagonal(n, diagonal, input_array<T>(e, n - 1, "e"), context);
  });
}

sdc_status sdc_hss_create_banded(sdc_scalar type, char uplo, int64_t n, int64_t kd, const void* ab, int64_t ldab,
                                 const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    const bool lower = require_flag(uplo, "LU", "uplo") == 'L';
    require_order(n, "n");
    require_order(kd, "kd");
    return from_lapack_band(input_matrix<T>(ab, kd + 1, n, ldab, "ab", "ldab"), lower, context);
  });
}
