// Diagonals of functions and of resolvents.
#include "capi/barrier.h"
#include "capi/last_solve.h"
#include "dense/checks.h"
#include "diagonal/diagonal.h"

using namespace sdc;

namespace {

void write_diagonals(const Decomposition& eig, View<const double> f, View<double> diagonals) {
  remember_diagonal(run_call(threads_of(eig), [&](Context& context) {
    context.begin_stage("preparing", 1, 0);
    return function_diagonals(eig, f, diagonals, context);
  }));
}

}  // namespace

sdc_status sdc_function_diagonal(const sdc_eigen* eig, const double* f, double* diagonal) {
  return guarded(__func__, [&] {
    forget_last_diagonal();
    const Decomposition& q = value_of(eig, "eig");
    require_finite(input_array<double>(f, q.count(), "f"), q.count(), "f");
    if (q.order > 0) require_pointer(diagonal, "diagonal");
    write_diagonals(q, {f, q.count(), 1, q.order}, {diagonal, q.order, 1, q.order});
  });
}

sdc_status sdc_function_diagonals(const sdc_eigen* eig, int64_t count, const double* f, int64_t ldf, double* diagonals,
                                  int64_t ldd) {
  return guarded(__func__, [&] {
    forget_last_diagonal();
    const Decomposition& q = value_of(eig, "eig");
    require_count(count, "count");
    const auto values = input_matrix<double>(f, q.count(), count, ldf, "f", "ldf");
    const auto out = output_matrix<double>(diagonals, q.order, count, ldd, "diagonals", "ldd");
    if (!values.empty()) require_finite<double>(values, "f");
    write_diagonals(q, values, out);
  });
}

sdc_status sdc_resolvent_diagonal(const sdc_hss* a, int64_t count, const void* z, const sdc_options* opts, void* g,
                                  int64_t ldg) {
  return guarded(__func__, [&] {
    forget_last_diagonal();
    const StructuredMatrix& matrix = value_of(a, "a");
    require_count(count, "count");
    const auto* given = input_array<Complex>(z, count, "z");
    const auto out = output_matrix<Complex>(g, matrix.order(), count, ldg, "g", "ldg");
    require_finite(given, count, "z");
    // A copy, because g may be the same array.
    const std::vector<Complex> shifts(given, given + count);
    remember_diagonal(run_call(options_of(opts, matrix),
                               [&](Context& context) { return resolvent_diagonal(matrix, shifts, out, context); }));
  });
}
