// See solve.h. An update of A = Q W Q^H uses A + Z diag(s) Z^H = Q (W + Y diag(s) Y^H) Q^H with Y = Q^H Z, which is the
// problem (2.9) of Ou and Xia, Section 2.2.
#include "solver/solve.h"

#include "dense/promise.h"
#include "eigmat/apply.h"
#include "eigmat/column_factors.h"
#include "eigmat/source_band.h"
#include "matrix/lowrank_form.h"
#include "matrix/pencil/massless.h"
#include "resolvent/resolvent.h"
#include "runtime/error.h"
#include "solver/columns.h"
#include "solver/methods.h"
#include "solver/resolution.h"
#include "solver/slice/slice.h"
#include "solver/small_values.h"
#include "solver/superdc/low_rank.h"

namespace sdc {
namespace {

// The share of an update's progress that is given to forming Q^H Z. It affects only what is reported.
constexpr double kTransformShare = 0.3;

Solution run_plan(const Task& task, const Job& job, const Plan& plan) {
  if (job.options.method == Method::kAuto)
    task.context.require_memory(plan.least_bytes,
                                text("a matrix of order ", job.order, " and off-diagonal rank ", job.rank));
  Solution solution = plan.solver->run(task, plan);
  solution.statistics.plan = plan.steps;
  if (job.options.eigenvectors == UseOfQ::kExplicit && plan.forming_seconds > 0)
    solution.statistics.plan.add("explicit eigenvectors", plan.forming_seconds);
  return solution;
}

// An interval that it counts becomes a range.
Solution plan_and_run(const StructuredMatrix& a, Request& request, Context& context) {
  context.check_rank(a.rank());
  Job job = describe_job(a, request.first, request.end - request.first, request.vectors, context);
  const Request asked = request;
  std::unique_ptr<Slicer> slicer;
  if (asked.has_interval()) {
    job.allows_slicing = is_worth_counting(job);
    if (job.allows_slicing) {
      slicer = make_slicer(a, context);
      const slice::IndexRange places = slicer->places_of(asked);
      job.ask_for(places.first, places.size());
      request = {.vectors = asked.vectors, .first = places.first, .end = places.end};
    }
  }
  const Plan plan = make_plan(job);
  // Its factors would only take memory from the other methods.
  if (plan.method != Method::kSlice) slicer = nullptr;
  if (plan.slices()) {
    try {
      return run_plan({a, slicer != nullptr ? asked : request, context, slicer.get()}, job, plan);
    } catch (const Error& error) {
      if (job.options.method != Method::kAuto || error.status() != SDC_ERR_NO_CONVERGENCE) throw;
    }
    context.count_repairs(1);
    job.allows_slicing = false;
  }
  slicer = nullptr;
  return run_plan({a, request, context}, job, plan.slices() ? make_plan(job) : plan);
}

// gamma of matrix/pencil/massless.h, at the scale of the stored form.
double gamma_of(const StructuredMatrix& a) { return std::ldexp(1.0, a.massless()->exponent - a.exponent); }

Index finite_count(const StructuredMatrix& a) { return a.order() - (a.massless() != nullptr ? a.massless()->rows : 0); }

// An eigenvalue of the caller's problem as one of the stored form.
double to_stored(const StructuredMatrix& a, double x) {
  const double scaled = std::ldexp(x, -a.exponent);
  return a.massless() != nullptr && is_finite(scaled) ? to_definite_pencil(scaled, gamma_of(a)) : scaled;
}

// The same for the end of an interval. One that underflows stays on its side of an eigenvalue that is exactly zero.
double stored_end(const StructuredMatrix& a, double x) {
  const double stored = to_stored(a, x);
  return stored == 0 && x < 0 ? -std::numeric_limits<double>::denorm_min() : stored;
}

// The eigenvalues that the request is for, of which the solution has at least those. Where a value is too near an end
// of the interval to tell its side, a count decides, as it does for method slice.
slice::IndexRange places_in(const Request& request, const Solution& solution, double bound, LazySlicer& slicer) {
  const Buffer<double>& w = solution.values;
  const slice::IndexRange held{solution.first, solution.first + std::ssize(w)};
  if (solution.statistics.method == Method::kSlice) return held;
  const auto up_to = [&](double x) -> Index {
    const auto place = [&](double limit) { return held.first + (std::ranges::upper_bound(w, limit) - w.begin()); };
    if (place(x - 2 * bound) == place(x + 2 * bound)) return place(x);
    return slicer->places_of({.hi = x}).end;
  };
  const slice::IndexRange places =
      slice::IndexRange{up_to(request.lo), up_to(request.hi)}.within({request.first, request.end}).within(held);
  return places.size() > 0 ? places : slice::IndexRange{held.first, held.first};
}

// What follows the solve: finds the places that are wanted, and gives the small eigenvalues among them their digits.
slice::IndexRange settle(const StructuredMatrix& a, const Request& request, double bound, Solution& solution,
                         Context& context) {
  // The solve has taken the progress to its end, and has freed the memory that it reserved.
  Context step(context.options(), context);
  LazySlicer slicer(a, step);
  const slice::IndexRange places = places_in(request, solution, bound, slicer);
  Steps steps = solution.statistics.plan;
  if (context.options().method == Method::kAuto && solution.statistics.method != Method::kSlice)
    resolve_small_values(a, places, request.vectors, slicer, solution, step);
  if (solution.statistics.refined > 0) steps.add("refinement in doubled precision");
  solution.statistics.plan = steps;
  context.count_repairs(step.repairs());
  return places;
}

void keep_only(slice::IndexRange places, Solution& solution) {
  const auto cut = [&](auto& all) {
    if (all.empty() || places.size() == std::ssize(all)) return;
    const auto first = all.begin() + (places.first - solution.first);
    all = std::remove_reference_t<decltype(all)>(first, first + places.size());
  };
  cut(solution.values);
  cut(solution.slots);
  cut(solution.verdicts);
  solution.first = places.first;
}

// From the definite pencil's eigenpairs to those of the pencil with massless rows.
void restore_massless(const StructuredMatrix& a, Solution& solution) {
  const double gamma = gamma_of(a);
  for (double& value : solution.values) value = from_definite_pencil(value, gamma);
  // Rounding may have put equal ones out of order.
  for (Index k = 1; k < std::ssize(solution.values); ++k)
    solution.values[k] = std::max(solution.values[k], solution.values[k - 1]);
  if (solution.slots.empty()) return;
  Buffer<double> scales(a.order(), 1);
  for (Index k = 0; k < std::ssize(solution.slots); ++k)
    scales[solution.slots[k]] = std::sqrt(1 + solution.values[k] / gamma);
  a.visit([&]<class T>(const Form<T>& /*form*/) { scale_columns<T>(solution.blocks, std::move(scales)); });
}

// Exactly the finite eigenpairs that were asked for, at the caller's scale, and judged.
Solution solve(const StructuredMatrix& a, const Request& request, Context& context) {
  Request stored = request;
  stored.lo = stored_end(a, request.lo);
  stored.hi = stored_end(a, request.hi);
  stored.end = std::min(request.end, finite_count(a));
  stored.first = std::min(request.first, stored.end);
  Solution solution = plan_and_run(a, stored, context);
  const double bound = error_bound_of(a, solution.statistics.method, largest_magnitude(solution.values), context);
  const slice::IndexRange places = settle(a, stored, bound, solution, context);
  keep_only(places, solution);
  if (a.massless() != nullptr) restore_massless(a, solution);
  to_callers_scale(solution.values, a.exponent);
  if (request.has_interval()) {
    for (double& value : solution.values)
      value = std::min(std::max(value, std::nextafter(request.lo, HUGE_VAL)), request.hi);
  }
  judge_solution(a, solution.values, solution.verdicts, std::ldexp(bound, a.exponent), solution.statistics);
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
  out.matrix = nullptr;
  out.statistics = add_low_rank(spectrum, by_slot, weights, /*norm=*/1, /*keeps_q=*/true, context, out.updates);
  out.statistics.method = eig.statistics.method;
  out.statistics.plan.add("a product with Q");
  out.statistics.plan.add("rank-one updates");
  out.values = std::move(spectrum.values);
  out.slots = std::move(spectrum.slots);
  to_callers_scale(out.values, exponent);
  out.statistics.divisions = eig.statistics.divisions;
  judge_update(eig, weights.empty() ? 0 : std::ldexp(std::abs(weights[0]), exponent), context, out);
  return out;
}

// Recovering rows of Q from the band magnifies the residual, so it needs a solve at working precision.
// Tails are checked against the factors, so a tridiagonal matrix is kept after any solve.
void keep_band(const StructuredMatrix& a, Method method, const Context& context, Decomposition& eig) {
  // Below this scale the eigenvalues, as doubles, have lost digits.
  constexpr int kLeastExponent = -900;
  const bool recovers = context.tol() == 0 && context.options().deflation_tol.value_or(0) == 0 &&
                        a.exponent >= kLeastExponent && (method == Method::kSuperDc || method == Method::kArrowhead);
  a.visit([&]<class T>(const Form<T>& form) {
    const Band<T>* band = form.band();
    if (band == nullptr || band->half_bandwidth() == 0) return;
    if (recovers || band->half_bandwidth() == 1) eig.band = std::make_shared<const SourceBand>(a);
    if (recovers) eig.statistics.half_bandwidth = static_cast<double>(band->half_bandwidth());
  });
}

// Diagonals of functions need all eigenvalues for their fit, and gain nothing where Q is stored by its entries.
void keep_matrix(const StructuredMatrix& a, const Context& context, Decomposition& eig) {
  const Method method = eig.statistics.method;
  if (eig.count() < eig.order || method == Method::kLapack || method == Method::kSlice || !has_resolvent_diagonals(a))
    return;
  StructuredMatrix kept = a;
  kept.given = nullptr;
  if (!needs_given_pair(a)) kept.pencil = nullptr;
  eig.matrix = std::make_shared<const StructuredMatrix>(std::move(kept));
  eig.neglected = method == Method::kSpectral ? spectral_tolerance(context.tol())
                                              : context.options().deflation_tol.value_or(context.tol());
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
  if (const auto& reduced = solution.reduced) {
    Transform whole = *a.transform;
    whole.reflectors = reduced->band->transform->reflectors;
    eig.transform = std::make_shared<const Transform>(std::move(whole));
    // With massless rows the eigenvalues are not the band's.
    if (a.massless() == nullptr) keep_band(*reduced->band, reduced->method, context, eig);
  } else {
    keep_band(a, eig.statistics.method, context, eig);
    keep_matrix(a, context, eig);
  }
  shrink_to_columns(a, context, eig);
  return finished(std::move(eig), watch, context);
}

Eigenvalues eigenvalues(const StructuredMatrix& a, Request request, Context& context) {
  const Stopwatch watch;
  request.vectors = false;
  Solution solution = solve(a, request, context);
  if (request.hi == HUGE_VAL && request.lo < HUGE_VAL) {
    const Index infinite = std::min(request.end, a.order()) - std::max(request.first, finite_count(a));
    solution.values.insert(solution.values.end(), std::max<Index>(0, infinite), HUGE_VAL);
  }
  record_run(solution.statistics, watch, context);
  return {std::move(solution.values), solution.statistics};
}

std::vector<Index> counts_below(const StructuredMatrix& a, std::span<const double> shifts, Context& context) {
  context.check_rank(a.rank());
  LazySlicer slicer(a, context);
  std::vector<Index> counts;
  for (const double shift : shifts) {
    double stored = to_stored(a, shift);
    // A shift that underflows stays on its side of an eigenvalue that is exactly zero.
    if (stored == 0 && shift > 0) stored = std::numeric_limits<double>::denorm_min();
    counts.push_back(std::min(slicer->count_below(stored), finite_count(a)));
  }
  return counts;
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
