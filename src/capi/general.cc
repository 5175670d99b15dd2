// Constructors of an sdc_general, and calls on one.
#include "capi/barrier.h"
#include "capi/column_batches.h"
#include "general/create.h"

using namespace sdc;

namespace {

// make(T{}, context) returns a GeneralMatrix, with T the scalar that `type` names.
template <class Make>
sdc_status create_general(const char* function, sdc_scalar type, Index m, Index n, const sdc_options* opts,
                          sdc_general** out, const Make& make) {
  return create_handle(function, out, [&] {
    require_order(m, "m");
    require_order(n, "n");
    return run_call(options_of(opts), [&](Context& context) {
      context.begin_stage("building", 1, 0);
      return with_scalar(type, [&](auto scalar) { return make(scalar, context); });
    });
  });
}

// Of an m-by-n matrix.
Index diagonals_in(Index m, Index n) { return m > 0 && n > 0 ? m + n - 1 : 0; }

}  // namespace

sdc_status sdc_general_create(sdc_scalar type, int64_t m, int64_t n, const void* a, int64_t lda,
                              const sdc_options* opts, sdc_general** out) {
  return create_general(__func__, type, m, n, opts, out, [&]<class T>(T, Context& context) {
    return general_from_array(input_matrix<T>(a, m, n, lda, "a", "lda"), context);
  });
}

sdc_status sdc_general_create_banded(sdc_scalar type, int64_t m, int64_t n, int64_t kl, int64_t ku, const void* ab,
                                     int64_t ldab, const sdc_options* opts, sdc_general** out) {
  return create_general(__func__, type, m, n, opts, out, [&]<class T>(T, Context& context) {
    require_order(kl, "kl");
    require_order(ku, "ku");
    return general_from_band(m, kl, ku, input_matrix<T>(ab, kl + ku + 1, n, ldab, "ab", "ldab"), context);
  });
}

sdc_status sdc_general_create_toeplitz(sdc_scalar type, int64_t m, int64_t n, const void* t, const sdc_options* opts,
                                       sdc_general** out) {
  return create_general(__func__, type, m, n, opts, out, [&]<class T>(T, Context& context) {
    return general_from_toeplitz(m, n, input_array<T>(t, diagonals_in(m, n), "t"), false, context);
  });
}

sdc_status sdc_general_create_hankel(sdc_scalar type, int64_t m, int64_t n, const void* h, const sdc_options* opts,
                                     sdc_general** out) {
  return create_general(__func__, type, m, n, opts, out, [&]<class T>(T, Context& context) {
    return general_from_toeplitz(m, n, input_array<T>(h, diagonals_in(m, n), "h"), true, context);
  });
}

sdc_status sdc_general_create_sparse(sdc_scalar type, int64_t m, int64_t n, int64_t nnz, const int64_t* rows,
                                     const int64_t* cols, const void* values, const sdc_options* opts,
                                     sdc_general** out) {
  return create_general(__func__, type, m, n, opts, out, [&]<class T>(T, Context& context) {
    require_count(nnz, "nnz");
    const std::span row_indices(input_array<Index>(rows, nnz, "rows"), nnz);
    const std::span col_indices(input_array<Index>(cols, nnz, "cols"), nnz);
    return general_from_triplets(m, n, row_indices, col_indices, input_array<T>(values, nnz, "values"), context);
  });
}

sdc_status sdc_general_create_entries(sdc_scalar type, int64_t m, int64_t n, sdc_entries_fn entries, void* user,
                                      const sdc_options* opts, sdc_general** out) {
  return create_general(__func__, type, m, n, opts, out, [&]<class T>(T, Context& context) {
    require_pointer(entries, "entries");
    return general_from_callback<T>(m, n, entries, user, context);
  });
}

sdc_status sdc_general_multiply(const sdc_general* a, char trans, sdc_scalar type, int64_t nrhs, const void* x,
                                int64_t ldx, void* y, int64_t ldy) {
  return guarded(__func__, [&] {
    const GeneralMatrix& matrix = value_of(a, "a");
    const Op op = require_op(trans);
    const Index side = op == Op::kNone ? 0 : 1;
    with_vector_scalar(type, matrix.is_complex(), [&]<class T>(T) {
      const auto in = input_vectors<T>(x, matrix.size(1 - side), nrhs, ldx, "x", "ldx");
      const auto out = output_matrix<T>(y, matrix.size(side), nrhs, ldy, "y", "ldy");
      multiply_in_batches<T>(threads_of(matrix), in, out,
                             [&](auto from, auto to) { matrix.multiply<T>(op, from, to); });
    });
  });
}

sdc_status sdc_general_get(const sdc_general* a, const char* key, double* value) {
  return guarded(__func__, [&] {
    const GeneralMatrix& matrix = value_of(a, "a");
    matrix.visit([&](const auto& form) {
      const auto* tree = form.tree_form();
      look_up({{"m", as_real(matrix.size(0))},
               {"n", as_real(matrix.size(1))},
               {"scalar", static_cast<double>(matrix.is_complex() ? SDC_C128 : SDC_F64)},
               {"rank", as_real(form.rank())},
               {"levels", tree != nullptr ? as_real(std::ssize(tree->tree(0).levels())) : 1},
               {"bytes", as_real(matrix.bytes())}},
              key, value);
    });
  });
}

void sdc_general_destroy(sdc_general* a) { delete a; }
