// The constructor for sparse matrices.
#include "capi/barrier.h"
#include "matrix/create/from_sparse.h"

using namespace sdc;

sdc_status sdc_hss_create_sparse(sdc_scalar type, char uplo, int64_t n, int64_t nnz, const int64_t* rows,
                                 const int64_t* cols, const void* values, const sdc_options* opts, sdc_hss** out) {
  return create_matrix(__func__, type, opts, out, [&]<class T>(T, Context& context) {
    const char triangle = require_flag(uplo, "LUF", "uplo");
    require_order(n, "n");
    require_count(nnz, "nnz");
    return from_sparse<T>({triangle, n, nnz, input_array<Index>(rows, nnz, "rows"),
                           input_array<Index>(cols, nnz, "cols"), input_array<T>(values, nnz, "values")},
                          context);
  });
}
