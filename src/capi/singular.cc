// The calls that find an SVD, and those on an sdc_singular.
#include "capi/barrier.h"
#include "capi/column_batches.h"
#include "capi/last_solve.h"
#include "eigmat/check.h"
#include "singular/svd.h"

using namespace sdc;

namespace {

Singular find_svd(const GeneralMatrix& a, bool vectors, const sdc_options* opts) {
  Singular svd =
      run_call(options_of(opts, a), [&](Context& context) { return singular_decomposition(a, vectors, context); });
  remember_solve({a.size(0), a.size(1), svd.count(), a.is_complex()}, svd.statistics, svd_warning_for(svd.statistics));
  return svd;
}

const SingularVectors& require_side(const Singular& svd, char side) {
  return require_flag(side, "UV", "side") == 'U' ? svd.u() : svd.v();
}

}  // namespace

sdc_status sdc_svd(const sdc_general* a, const sdc_options* opts, sdc_singular** out) {
  return create_handle(__func__, out, [&] {
    forget_last_solve();
    return find_svd(value_of(a, "a"), true, opts);
  });
}

sdc_status sdc_svdvals(const sdc_general* a, const sdc_options* opts, double* s) {
  return guarded(__func__, [&] {
    forget_last_solve();
    const GeneralMatrix& matrix = value_of(a, "a");
    if (matrix.size(0) > 0 && matrix.size(1) > 0) require_pointer(s, "s");
    std::ranges::copy(find_svd(matrix, false, opts).values, s);
  });
}

sdc_status sdc_singular_values(const sdc_singular* svd, double* s) {
  return guarded(__func__, [&] {
    const Buffer<double>& values = value_of(svd, "svd").values;
    if (!values.empty()) require_pointer(s, "s");
    std::ranges::copy(values, s);
  });
}

sdc_status sdc_singular_apply(const sdc_singular* svd, char side, char trans, sdc_scalar type, int64_t nrhs,
                              const void* x, int64_t ldx, void* y, int64_t ldy) {
  return guarded(__func__, [&] {
    const Singular& found = value_of(svd, "svd");
    const SingularVectors& vectors = require_side(found, side);
    const Op op = require_op(trans);
    with_vector_scalar(type, found.is_complex(), [&]<class T>(T) {
      const auto in = input_vectors<T>(x, op == Op::kNone ? found.count() : vectors.rows, nrhs, ldx, "x", "ldx");
      const auto out = output_matrix<T>(y, op == Op::kNone ? vectors.rows : found.count(), nrhs, ldy, "y", "ldy");
      run_product(found, in, "x", 1, [&] { vectors.apply<T>(op, in, out); });
    });
  });
}

sdc_status sdc_singular_vectors(const sdc_singular* svd, char side, int64_t first, int64_t count, sdc_scalar type,
                                void* v, int64_t ldv) {
  return guarded(__func__, [&] {
    const Singular& found = value_of(svd, "svd");
    const SingularVectors& vectors = require_side(found, side);
    require_range(first, count, found.count(), "first", "count");
    with_vector_scalar(type, found.is_complex(), [&]<class T>(T) {
      const auto out = output_matrix<T>(v, vectors.rows, count, ldv, "v", "ldv");
      run_call(threads_of(found), [&](Context& context) {
        context.begin_stage("forming singular vectors", 1, 0);
        vectors.form(first, out);
      });
    });
  });
}

sdc_status sdc_singular_filter(const sdc_singular* svd, const double* f, sdc_scalar type, int64_t nrhs, const void* b,
                               int64_t ldb, void* x, int64_t ldx) {
  return guarded(__func__, [&] {
    const Singular& found = value_of(svd, "svd");
    require_finite(input_array<double>(f, found.count(), "f"), found.count(), "f");
    with_vector_scalar(type, found.is_complex(), [&]<class T>(T) {
      const auto in = input_vectors<T>(b, found.u().rows, nrhs, ldb, "b", "ldb");
      const auto out = output_matrix<T>(x, found.v().rows, nrhs, ldx, "x", "ldx");
      run_product(found, in, "b", 2, [&] { found.filter<T>(f, in, out); });
    });
  });
}

sdc_status sdc_singular_check(const sdc_singular* svd, const sdc_general* a, int64_t probes, const sdc_options* opts,
                              double* residual, double* orthogonality) {
  return guarded(__func__, [&] {
    const Singular& found = value_of(svd, "svd");
    const GeneralMatrix& matrix = value_of(a, "a");
    require_count(probes, "probes");
    require_pointer(residual, "residual");
    require_pointer(orthogonality, "orthogonality");
    if (matrix.size(0) != found.u().rows || matrix.size(1) != found.v().rows) {
      fail(SDC_ERR_ARGUMENT, "a is ", matrix.size(0), "-by-", matrix.size(1), " and svd is ", found.u().rows, "-by-",
           found.v().rows);
    }
    const Errors errors = run_call(options_of(opts, found.u().q), [&](Context& context) {
      return estimate_errors(found, matrix, probes > 0 ? probes : kDefaultProbes, context);
    });
    *residual = errors.residual;
    *orthogonality = errors.orthogonality;
  });
}

sdc_status sdc_singular_get(const sdc_singular* svd, const char* key, double* value) {
  return guarded(__func__, [&] {
    const Singular& found = value_of(svd, "svd");
    std::vector<NamedValue> table =
        statistics_table({found.u().rows, found.v().rows, found.count(), found.is_complex()}, found.statistics);
    // Counting the bytes walks every factor.
    table.push_back({"bytes", key != nullptr && std::string_view(key) == "bytes" ? as_real(found.bytes()) : 0});
    look_up(table, key, value);
  });
}

void sdc_singular_destroy(sdc_singular* svd) { delete svd; }
