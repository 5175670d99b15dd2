// The calls that find eigenvalues and decompositions.
#include "solver/solve.h"

#include "capi/barrier.h"
#include "capi/last_solve.h"
#include "dense/checks.h"
#include "solver/resolution.h"

using namespace sdc;

namespace {

Decomposition remembered(Decomposition eig) {
  remember_solve({eig.order, eig.order, eig.count(), eig.is_complex}, eig.statistics, warning_for(eig.statistics));
  return eig;
}

// Makes the request for a matrix of the given order, and checks the arguments behind it.
using RequestMaker = FunctionRef<Index, Request&>;

constexpr auto kWholeSpectrum = [](Index /*order*/, Request& /*request*/) {};

auto interval_of(double lo, double hi) {
  return [=](Index /*order*/, Request& request) {
    if (!(lo <= hi)) fail(SDC_ERR_ARGUMENT, "lo is ", lo, " and hi is ", hi, "; they must be numbers with lo <= hi");
    request.lo = lo;
    request.hi = hi;
  };
}

auto range_of(Index first, Index count) {
  return [=](Index order, Request& request) {
    require_range(first, count, order, "first", "count");
    request.first = first;
    request.end = first + count;
  };
}

sdc_status create_decomposition(const char* function, const sdc_hss* a, RequestMaker make_request,
                                const sdc_options* opts, sdc_eigen** out) {
  return create_handle(function, out, [&] {
    forget_last_solve();
    const StructuredMatrix& matrix = value_of(a, "a");
    Request request;
    make_request(matrix.order(), request);
    return remembered(
        run_call(options_of(opts, matrix), [&](Context& context) { return decompose(matrix, request, context); }));
  });
}

// Returns how many it wrote.
Index write_eigenvalues(const sdc_hss* a, RequestMaker make_request, const sdc_options* opts, double* w) {
  forget_last_solve();
  const StructuredMatrix& matrix = value_of(a, "a");
  Request request;
  make_request(matrix.order(), request);
  if (std::min(request.end, matrix.order()) > request.first) require_pointer(w, "w");
  const Eigenvalues found =
      run_call(options_of(opts, matrix), [&](Context& context) { return eigenvalues(matrix, request, context); });
  remember_solve({matrix.order(), matrix.order(), std::ssize(found.values), matrix.is_complex}, found.statistics,
                 warning_for(found.statistics));
  std::ranges::copy(found.values, w);
  return std::ssize(found.values);
}

}  // namespace

sdc_status sdc_eig(const sdc_hss* a, const sdc_options* opts, sdc_eigen** out) {
  return create_decomposition(__func__, a, kWholeSpectrum, opts, out);
}

sdc_status sdc_eig_interval(const sdc_hss* a, double lo, double hi, const sdc_options* opts, sdc_eigen** out) {
  return create_decomposition(__func__, a, interval_of(lo, hi), opts, out);
}

sdc_status sdc_eig_range(const sdc_hss* a, int64_t first, int64_t count, const sdc_options* opts, sdc_eigen** out) {
  return create_decomposition(__func__, a, range_of(first, count), opts, out);
}

sdc_status sdc_eigvals(const sdc_hss* a, const sdc_options* opts, double* w) {
  return guarded(__func__, [&] { write_eigenvalues(a, kWholeSpectrum, opts, w); });
}

sdc_status sdc_eigvals_interval(const sdc_hss* a, double lo, double hi, const sdc_options* opts, double* w,
                                int64_t* count) {
  return guarded(__func__, [&] {
    forget_last_solve();
    require_pointer(count, "count");
    *count = write_eigenvalues(a, interval_of(lo, hi), opts, w);
  });
}

sdc_status sdc_eigvals_range(const sdc_hss* a, int64_t first, int64_t count, const sdc_options* opts, double* w) {
  return guarded(__func__, [&] { write_eigenvalues(a, range_of(first, count), opts, w); });
}

sdc_status sdc_count_below(const sdc_hss* a, double shift, const sdc_options* opts, int64_t* count) {
  return guarded(__func__, [&] {
    const StructuredMatrix& matrix = value_of(a, "a");
    require_pointer(count, "count");
    if (std::isnan(shift)) fail(SDC_ERR_NOT_FINITE, "shift is NaN");
    *count = run_call(options_of(opts, matrix), [&](Context& context) {
      return counts_below(matrix, {&shift, 1}, context)[0];
    });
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
