// Calls on an sdc_eigen.
#include "capi/barrier.h"
#include "capi/column_batches.h"
#include "capi/last_solve.h"
#include "eigmat/apply.h"
#include "eigmat/check.h"
#include "eigmat/explicit.h"
#include "eigmat/factored_q.h"

using namespace sdc;

namespace {

void form_block(const Decomposition& eig, Index first_row, Index rows, Index first, Index count, sdc_scalar type,
                void* v, Index ldv) {
  require_range(first_row, rows, eig.order, "first_row", "rows");
  require_range(first, count, eig.count(), "first", "count");
  with_vector_scalar(type, eig.is_complex, [&]<class T>(T) {
    const auto out = output_matrix<T>(v, rows, count, ldv, "v", "ldv");
    run_call(threads_of(eig), [&](Context& context) {
      context.begin_stage("forming eigenvectors", 1, 0);
      form_eigenvectors(eig, first_row, first, out);
    });
  });
}

template <class T>
void solve(const Decomposition& eig, T shift, Index nrhs, const void* b, Index ldb, void* x, Index ldx) {
  if (!is_finite(shift)) fail(SDC_ERR_NOT_FINITE, "shift is NaN or infinite");
  const auto in = input_vectors<T>(b, eig.order, nrhs, ldb, "b", "ldb");
  const auto out = output_matrix<T>(x, eig.order, nrhs, ldx, "x", "ldx");
  run_product(eig, in, "b", 2, [&] { solve_shifted<T>(eig, shift, in, out); });
}

}  // namespace

sdc_status sdc_eigenvalues(const sdc_eigen* eig, double* w) {
  return guarded(__func__, [&] {
    const Buffer<double>& values = value_of(eig, "eig").values;
    if (!values.empty()) require_pointer(w, "w");
    std::copy(values.begin(), values.end(), w);
  });
}

sdc_status sdc_apply_Q(const sdc_eigen* eig, char trans, sdc_scalar type, int64_t nrhs, const void* x, int64_t ldx,
                       void* y, int64_t ldy) {
  return guarded(__func__, [&] {
    const Decomposition& q = value_of(eig, "eig");
    const Op op = require_op(trans);
    with_vector_scalar(type, q.is_complex, [&]<class T>(T) {
      const auto in = input_vectors<T>(x, op == Op::kNone ? q.count() : q.order, nrhs, ldx, "x", "ldx");
      const auto out = output_matrix<T>(y, op == Op::kNone ? q.order : q.count(), nrhs, ldy, "y", "ldy");
      run_product(q, in, "x", 1, [&] { apply_q<T>(q, op, in, out); });
    });
  });
}

sdc_status sdc_eigenvectors(const sdc_eigen* eig, int64_t first, int64_t count, sdc_scalar type, void* v, int64_t ldv) {
  return guarded(__func__, [&] {
    const Decomposition& q = value_of(eig, "eig");
    form_block(q, 0, q.order, first, count, type, v, ldv);
  });
}

sdc_status sdc_eigenvector_block(const sdc_eigen* eig, int64_t first_row, int64_t rows, int64_t first, int64_t count,
                                 sdc_scalar type, void* v, int64_t ldv) {
  return guarded(__func__, [&] { form_block(value_of(eig, "eig"), first_row, rows, first, count, type, v, ldv); });
}

sdc_status sdc_apply_function(const sdc_eigen* eig, sdc_scalar type, const void* f, int64_t nrhs, const void* x,
                              int64_t ldx, void* y, int64_t ldy) {
  return guarded(__func__, [&] {
    const Decomposition& q = value_of(eig, "eig");
    with_vector_scalar(type, q.is_complex, [&]<class T>(T) {
      const T* values = input_array<T>(f, q.count(), "f");
      require_finite(values, q.count(), "f");
      const auto in = input_vectors<T>(x, q.order, nrhs, ldx, "x", "ldx");
      const auto out = output_matrix<T>(y, q.order, nrhs, ldy, "y", "ldy");
      run_product(q, in, "x", 2, [&] { apply_function<T>(q, values, 0, in, out); });
    });
  });
}

sdc_status sdc_solve(const sdc_eigen* eig, double shift, sdc_scalar type, int64_t nrhs, const void* b, int64_t ldb,
                     void* x, int64_t ldx) {
  return guarded(__func__, [&] {
    const Decomposition& q = value_of(eig, "eig");
    with_vector_scalar(type, q.is_complex, [&]<class T>(T) { solve<T>(q, shift, nrhs, b, ldb, x, ldx); });
  });
}

sdc_status sdc_solve_complex(const sdc_eigen* eig, double re, double im, sdc_scalar type, int64_t nrhs, const void* b,
                             int64_t ldb, void* x, int64_t ldx) {
  return guarded(__func__, [&] {
    const Decomposition& q = value_of(eig, "eig");
    if (type != SDC_C128) fail(SDC_ERR_ARGUMENT, "type is ", type, ", but a complex shift needs SDC_C128 vectors");
    solve<Complex>(q, {re, im}, nrhs, b, ldb, x, ldx);
  });
}

sdc_status sdc_eigen_check(const sdc_eigen* eig, const sdc_hss* a, int64_t probes, const sdc_options* opts,
                           double* residual, double* orthogonality) {
  return guarded(__func__, [&] {
    const Decomposition& q = value_of(eig, "eig");
    const StructuredMatrix& matrix = value_of(a, "a");
    require_count(probes, "probes");
    require_pointer(residual, "residual");
    require_pointer(orthogonality, "orthogonality");
    if (matrix.order() != q.order) fail(SDC_ERR_ARGUMENT, "a has order ", matrix.order(), " and eig has ", q.order);
    const Errors errors = run_call(options_of(opts, q), [&](Context& context) {
      return estimate_errors(q, matrix, probes > 0 ? probes : kDefaultProbes, context);
    });
    *residual = errors.residual;
    *orthogonality = errors.orthogonality;
  });
}

sdc_status sdc_eigen_get(const sdc_eigen* eig, const char* key, double* value) {
  return guarded(__func__, [&] {
    const Decomposition& q = value_of(eig, "eig");
    std::vector<NamedValue> table = statistics_table({q.order, q.order, q.count(), q.is_complex}, q.statistics);
    // Counting the bytes walks every factor.
    table.push_back({"bytes", key != nullptr && std::string_view(key) == "bytes" ? as_real(bytes_held(q)) : 0});
    look_up(table, key, value);
  });
}

void sdc_eigen_destroy(sdc_eigen* eig) { delete eig; }
