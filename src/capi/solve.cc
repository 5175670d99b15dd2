// The calls that make decompositions.
#include "solver/solve.h"

#include "capi/barrier.h"
#include "capi/last_solve.h"
#include "dense/checks.h"

using namespace sdc;

namespace {

Decomposition remembered(Decomposition eig) {
  remember_solve(eig.order, eig.count(), eig.is_complex, eig.statistics);
  return eig;
}

sdc_status create_decomposition(const char* function, const sdc_hss* a, double lo, double hi, const sdc_options* opts,
                                sdc_eigen** out) {
  return create_handle(function, out, [&] {
    forget_last_solve();
    const StructuredMatrix& matrix = value_of(a, "a");
    if (!(lo <= hi)) fail(SDC_ERR_ARGUMENT, "lo is ", lo, " and hi is ", hi, "; they must be numbers with lo <= hi");
    return remembered(
        run_call(options_of(opts, matrix), [&](Context& context) { return decompose(matrix, lo, hi, context); }));
  });
}

}  // namespace

sdc_status sdc_eig(const sdc_hss* a, const sdc_options* opts, sdc_eigen** out) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  return create_decomposition(__func__, a, -kInfinity, kInfinity, opts, out);
}

sdc_status sdc_eig_interval(const sdc_hss* a, double lo, double hi, const sdc_options* opts, sdc_eigen** out) {
  return create_decomposition(__func__, a, lo, hi, opts, out);
}

sdc_status sdc_eigvals(const sdc_hss* a, const sdc_options* opts, double* w) {
  return guarded(__func__, [&] {
    forget_last_solve();
    const StructuredMatrix& matrix = value_of(a, "a");
    if (matrix.order() > 0) require_pointer(w, "w");
    const Eigenvalues found =
        run_call(options_of(opts, matrix), [&](Context& context) { return eigenvalues(matrix, context); });
    remember_solve(matrix.order(), matrix.order(), matrix.is_complex, found.statistics);
    std::ranges::copy(found.values, w);
  });
}

sdc_status sdc_eig_update(const sdc_eigen* eig, sdc_scalar type, int64_t k, const void* z, int64_t ldz, const double* s,
                          const sdc_options* opts, sdc_eigen** out) {
  return create_handle(__func__, out, [&] {
    forget_last_solve();
    const Decomposition& old = value_of(eig, "eig");
    require_order(k, "k");
    return with_vector_scalar(type, old.is_complex, [&]<class T>(T) {
      const auto vectors = input_matrix<T>(z, old.order, k, ldz, "z", "ldz");
      require_finite<T>(vectors, "z");
      require_finite(input_array<double>(s, k, "s"), k, "s");
      return remembered(run_call(options_of(opts, old),
                                 [&](Context& context) { return update_decomposition(old, vectors, s, context); }));
    });
  });
}
