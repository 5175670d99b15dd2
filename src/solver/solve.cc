// See solve.h. An update of A = Q W Q^H uses A + Z diag(s) Z^H = Q (W + Y diag(s) Y^H) Q^H with Y = Q^H Z, which is the
// problem (2.9) of Ou and Xia, Section 2.2.
#include "solver/solve.h"

#include "eigmat/apply.h"
#include "eigmat/source_band.h"
#include "matrix/lowrank_form.h"
#include "runtime/error.h"
#include "solver/cost_model.h"
#include "solver/methods.h"
#include "solver/resolution.h"
#include "solver/spectral/spectral.h"
#include "solver/superdc/low_rank.h"

namespace sdc {
namespace {

// The share of an update's progress that is given to forming Q^H Z. It affects only what is reported.
constexpr double kTransformShare = 0.3;

Solution run_method(const StructuredMatrix& a, const Request& request, Context& context) {
  context.check_rank(a.visit([](const auto& form) { return form.rank(); }));
  const Method asked = context.options().method;
  switch (asked == Method::kAuto ? choose_method(a, request.vectors, context) : asked) {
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

template <class T>
Decomposition add_update(const Decomposition& eig, const OrthogonalUpdate<T>& update, Context& context) {
  const Index n = eig.order;
  context.begin_stage("transforming the update", static_cast<double>(update.vectors.cols() * kParts<T>),
                      kTransformShare);
  auto by_eigenvalue = Matrix<T>::uninitialized(n, update.vectors.cols());
  apply_q<T>(eig, Op::kAdjoint, update.vectors, by_eigenvalue.view());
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
void keep_band(const StructuredMatrix& a, const Context& context, Decomposition& eig) {
  // Below this scale the eigenvalues, as doubles, have lost digits.
  constexpr int kLeastExponent = -900;
  const Method method = eig.statistics.method;
  if (context.tol() > 0 || context.options().deflation_tol.value_or(0) > 0 || a.exponent < kLeastExponent) return;
  if (method != Method::kSuperDc && method != Method::kArrowhead) return;
  a.visit([&]<class T>(const Form<T>& /*form*/) {
    const auto* band = a.form_as<BandForm<T>>();
    if (band == nullptr || band->half_bandwidth() == 0) return;
    eig.band = std::make_shared<const SourceBand>(a);
    eig.statistics.half_bandwidth = static_cast<double>(band->half_bandwidth());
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

Decomposition decompose(const StructuredMatrix& a, double lo, double hi, Context& context) {
  const Stopwatch watch;
  const Request request{.vectors = true, .lo = std::ldexp(lo, -a.exponent), .hi = std::ldexp(hi, -a.exponent)};
  Solution solution = run_method(a, request, context);
  Buffer<double>& values = solution.values;
  to_callers_scale(values, a.exponent);
  const auto first = std::upper_bound(values.begin(), values.end(), lo) - values.begin();
  const auto end = std::upper_bound(values.begin(), values.end(), hi) - values.begin();
  judge_solution(a, std::span(values).subspan(first, end - first), largest_magnitude(values), context,
                 solution.statistics);
  Decomposition eig;
  eig.order = a.order();
  eig.is_complex = a.is_complex;
  eig.values = part_of(std::move(values), first, end);
  eig.slots = part_of(std::move(solution.slots), first, end);
  eig.transform = a.transform;
  eig.blocks = std::make_shared<const BlockTree>(std::move(solution.blocks));
  eig.statistics = solution.statistics;
  keep_band(a, context, eig);
  return finished(std::move(eig), watch, context);
}

Eigenvalues eigenvalues(const StructuredMatrix& a, Context& context) {
  const Stopwatch watch;
  Solution solution = run_method(a, {.vectors = false}, context);
  to_callers_scale(solution.values, a.exponent);
  judge_solution(a, solution.values, largest_magnitude(solution.values), context, solution.statistics);
  record_run(solution.statistics, watch, context);
  return {std::move(solution.values), solution.statistics};
}

template <class T>
Decomposition update_decomposition(const Decomposition& eig, View<const T> z, const double* s, Context& context) {
  require_whole_spectrum(eig, "an update");
  const Stopwatch watch;
  return finished(add_update(eig, orthogonalize_update<T>(z, s, context), context), watch, context);
}

template Decomposition update_decomposition(const Decomposition&, View<const double>, const double*, Context&);
template Decomposition update_decomposition(const Decomposition&, View<const Complex>, const double*, Context&);

}  // namespace sdc
