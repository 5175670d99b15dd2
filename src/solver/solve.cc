// See solve.h. An update of A = Q W Q^H uses A + Z diag(s) Z^H = Q (W + Y diag(s) Y^H) Q^H with Y = Q^H Z, which is the
// problem (2.9) of Ou and Xia, Section 2.2.
#include "solver/solve.h"

#include "eigmat/apply.h"
#include "eigmat/source_band.h"
#include "matrix/lowrank_form.h"
#include "runtime/error.h"
#include "solver/columns.h"
#include "solver/cost_model.h"
#include "solver/methods.h"
#include "solver/resolution.h"
#include "solver/slice/costs.h"
#include "solver/slice/slice.h"
#include "solver/spectral/spectral.h"
#include "solver/superdc/low_rank.h"

namespace sdc {
namespace {

// The share of an update's progress that is given to forming Q^H Z. It affects only what is reported.
constexpr double kTransformShare = 0.3;

// For auto: the part by method slice, or nothing where the whole decomposition is the better way to it.
// `count` is at least the size of the part, and becomes its size if an interval is counted.
std::optional<Solution> slice_if_better(const StructuredMatrix& a, const Request& request, Index& count,
                                        Context& context) {
  if (!request.has_interval() && count == a.order()) return std::nullopt;
  // Counting an interval's eigenvalues is not worth it where not even one would be sliced.
  if (!prefers_slicing(a, request.has_interval() ? std::min<Index>(1, count) : count, request.vectors, context)) {
    return std::nullopt;
  }
  const std::unique_ptr<Slicer> slicer = make_slicer(a, context);
  if (request.has_interval()) {
    count = slicer->count(request);
    if (!prefers_slicing(a, count, request.vectors, context)) return std::nullopt;
  }
  try {
    return slicer->solve(request);
  } catch (const Error& error) {
    if (error.status() != SDC_ERR_NO_CONVERGENCE) throw;
    context.count_repairs(1);
    return std::nullopt;
  }
}

Solution run_method(const StructuredMatrix& a, const Request& request, Context& context) {
  context.check_rank(a.visit([](const auto& form) { return form.rank(); }));
  Method method = context.options().method;
  if (method == Method::kAuto) {
    Index count = std::min(request.end, a.order()) - request.first;
    if (std::optional<Solution> part = slice_if_better(a, request, count, context)) return std::move(*part);
    method = choose_method(a, count, request.vectors, context);
  }
  switch (method) {
    case Method::kSlice:
      return make_slicer(a, context)->solve(request);
    case Method::kArrowhead:
      return solve_arrowhead(a, request, context);
    case Method::kSpectral:
      return solve_spectral(a, request, context);
    case Method::kLapack:
      return solve_lapack(a, request, context);
    default:
      return solve_superdc(a, request, context);
  }
}

void to_callers_scale(Buffer<double>& values, int exponent) {
  const PowerOfTwo scale(clamp_exponent(exponent));
  for (Index k = 0; k < std::ssize(values); ++k) {
    if (!is_finite(values[k])) fail(SDC_ERR_INTERNAL, "eigenvalue ", k, " came out as ", values[k]);
    values[k] = scale(values[k]);
    if (!is_finite(values[k]))
      fail(SDC_ERR_NOT_FINITE, "eigenvalue ", k, " is too large for a double; scale the matrix");
  }
}

template <class T>
Buffer<T> part_of(Buffer<T> all, Index first, Index end) {
  return end - first == std::ssize(all) ? std::move(all) : Buffer<T>(all.begin() + first, all.begin() + end);
}

// Exactly what was asked for, at the caller's scale, and judged.
Solution solve(const StructuredMatrix& a, const Request& request, Context& context) {
  Request stored = request;
  stored.lo = std::ldexp(request.lo, -a.exponent);
  stored.hi = std::ldexp(request.hi, -a.exponent);
  Solution solution = run_method(a, stored, context);
  Buffer<double>& values = solution.values;
  to_callers_scale(values, a.exponent);
  const auto up_to = [&](double limit) -> Index { return std::ranges::upper_bound(values, limit) - values.begin(); };
  const Index first = std::max(up_to(request.lo), request.first - solution.first);
  const Index end = std::min(up_to(request.hi), request.end - solution.first);
  judge_solution(a, std::span(values).subspan(first, end - first), largest_magnitude(values), solution.unresolved,
                 context, solution.statistics);
  values = part_of(std::move(values), first, end);
  if (request.vectors) solution.slots = part_of(std::move(solution.slots), first, end);
  return solution;
}

template <class T>
Decomposition add_update(const Decomposition& eig, const OrthogonalUpdate<T>& update, Context& context) {
  const Index n = eig.order;
  context.begin_stage("transforming the update", static_cast<double>(update.vectors.cols() * kParts<T>),
                      kTransformShare);
  auto by_eigenvalue = Matrix<T>::uninitialized(n, update.vectors.cols());
  apply_q<T>(eig.in_stored_coordinates(), Op::kAdjoint, update.vectors, by_eigenvalue.view());
  auto by_slot = Matrix<T>::uninitialized(n, by_eigenvalue.cols());
  for (Index j = 0; j < by_slot.cols(); ++j) {
    for (Index k = 0; k < n; ++k) by_slot(eig.slots[k], j) = by_eigenvalue(k, j);
  }
  by_eigenvalue = {};

  const double old_norm = largest_magnitude(eig.values);
  int exponent = exponent_of(old_norm);
  if (!update.weights.empty()) exponent = old_norm > 0 ? std::max(exponent, update.exponent) : update.exponent;
  Spectrum spectrum{eig.values, eig.slots};
  for (double& value : spectrum.values) value = std::ldexp(value, -exponent);
  std::vector<double> weights = update.weights;
  for (double& weight : weights) weight = std::ldexp(weight, update.exponent - exponent);

  Decomposition out = eig;
  out.is_complex = kIsComplex<T>;
  out.band = nullptr;
  out.statistics = add_low_rank(spectrum, by_slot, weights, /*norm=*/1, /*keeps_q=*/true, context, out.updates);
  out.statistics.method = eig.statistics.method;
  out.values = std::move(spectrum.values);
  out.slots = std::move(spectrum.slots);
  to_callers_scale(out.values, exponent);
  out.statistics.divisions = eig.statistics.divisions;
  judge_update(eig, weights.empty() ? 0 : std::ldexp(std::abs(weights[0]), exponent), context, out);
  return out;
}

// Recovering rows of Q from the band magnifies the residual, so it needs a solve at working precision.
// Tails are checked against the factors, so a tridiagonal matrix is kept after any solve.
void keep_band(const StructuredMatrix& a, const Context& context, Decomposition& eig) {
  // Below this scale the eigenvalues, as doubles, have lost digits.
  constexpr int kLeastExponent = -900;
  const Method method = eig.statistics.method;
  const bool recovers = context.tol() == 0 && context.options().deflation_tol.value_or(0) == 0 &&
                        a.exponent >= kLeastExponent && (method == Method::kSuperDc || method == Method::kArrowhead);
  a.visit([&]<class T>(const Form<T>& /*form*/) {
    const auto* band = a.form_as<BandForm<T>>();
    if (band == nullptr || band->half_bandwidth() == 0) return;
    if (recovers || band->half_bandwidth() == 1) eig.band = std::make_shared<const SourceBand>(a);
    if (recovers) eig.statistics.half_bandwidth = static_cast<double>(band->half_bandwidth());
  });
}

void record_run(Statistics& statistics, const Stopwatch& watch, const Context& context) {
  statistics.repairs = static_cast<double>(context.repairs());
  statistics.blas_callers = blas_callers();
  statistics.seconds = watch.seconds();
}

Decomposition finished(Decomposition eig, const Stopwatch& watch, const Context& context) {
  eig.tol = context.options().tol;
  eig.threads = context.options().threads;
  record_run(eig.statistics, watch, context);
  return eig;
}

}  // namespace

Decomposition decompose(const StructuredMatrix& a, Request request, Context& context) {
  const Stopwatch watch;
  request.vectors = true;
  Solution solution = solve(a, request, context);
  Decomposition eig;
  eig.order = a.order();
  eig.is_complex = a.is_complex;
  eig.values = std::move(solution.values);
  eig.slots = std::move(solution.slots);
  eig.transform = a.transform;
  eig.blocks = std::make_shared<const BlockTree>(std::move(solution.blocks));
  eig.statistics = solution.statistics;
  keep_band(a, context, eig);
  shrink_to_columns(a, context, eig);
  return finished(std::move(eig), watch, context);
}

Eigenvalues eigenvalues(const StructuredMatrix& a, Request request, Context& context) {
  const Stopwatch watch;
  request.vectors = false;
  Solution solution = solve(a, request, context);
  record_run(solution.statistics, watch, context);
  return {std::move(solution.values), solution.statistics};
}

Index count_below(const StructuredMatrix& a, double shift, Context& context) {
  context.check_rank(a.visit([](const auto& form) { return form.rank(); }));
  double stored = std::ldexp(shift, -a.exponent);
  // A shift that underflows stays on its side of an eigenvalue that is exactly zero.
  if (stored == 0 && shift > 0) stored = std::numeric_limits<double>::denorm_min();
  if (slice::fronts_are_too_large(a)) {
    const Buffer<double> values = solve_lapack(a, {.vectors = false}, context).values;
    return std::ranges::lower_bound(values, stored) - values.begin();
  }
  return make_slicer(a, context)->count_below(stored);
}

template <class T>
Decomposition update_decomposition(const Decomposition& eig, View<const T> z, const double* s, Context& context) {
  require_whole_spectrum(eig, "an update");
  const Stopwatch watch;
  return finished(add_update(eig, orthogonalize_update<T>(z, s, *eig.transform, context), context), watch, context);
}

template Decomposition update_decomposition(const Decomposition&, View<const double>, const double*, Context&);
template Decomposition update_decomposition(const Decomposition&, View<const Complex>, const double*, Context&);

}  // namespace sdc
