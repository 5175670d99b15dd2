#include "solver/resolution.h"

#include "dense/promise.h"
#include "runtime/error.h"

namespace sdc {

double rounding_scale(const StructuredMatrix& a) {
  return std::max(a.norm, a.visit([](const auto& form) { return form.largest_term(); }));
}

double loosest_tolerance(const Context& context) {
  return std::max(context.tol(), context.options().deflation_tol.value_or(0));
}

double error_bound_of(const StructuredMatrix& a, Method method, double norm, const Context& context) {
  double relative = promised_error(a.order(), std::max(a.tol.value_or(0), loosest_tolerance(context)));
  if (method == Method::kSpectral) relative = std::max(relative, promised_spectral_error(context.tol()));
  return relative * a.condition * std::max(norm, rounding_scale(a));
}

void judge_solution(const StructuredMatrix& a, std::span<const double> values, std::span<const Verdict> verdicts,
                    double error_bound, Statistics& statistics) {
  statistics.condition = a.condition;
  statistics.set_error_bound(error_bound, values);
  auto untried = static_cast<Index>(statistics.unresolved);
  Index zero = 0;
  Index failed = 0;
  for (Index k = 0; k < std::ssize(verdicts); ++k) {
    if (verdicts[k] == Verdict::kNormwise) continue;
    const bool is_small = statistics.error_bound > 0 && std::abs(values[k]) <= statistics.error_bound;
    untried -= is_small ? 1 : 0;
    zero += verdicts[k] == Verdict::kZero ? 1 : 0;
    failed += verdicts[k] == Verdict::kFailed ? 1 : 0;
    statistics.resolved += is_small && verdicts[k] == Verdict::kResolved ? 1 : 0;
  }
  statistics.unresolved = static_cast<double>(untried + zero + failed);
  statistics.graded = failed > 0 || (untried > 0 && is_graded(a)) ? 1 : 0;
}

void judge_update(const Decomposition& old, double term, const Context& context, Decomposition& updated) {
  const double old_norm = largest_magnitude(old.values);
  const double norm = std::max({old_norm, term, largest_magnitude(updated.values)});
  Statistics& statistics = updated.statistics;
  statistics.condition = old.statistics.condition;
  statistics.set_error_bound(
      old.statistics.error_bound + statistics.condition * promised_error(old.order, loosest_tolerance(context)) * norm,
      updated.values);
  // A huge term, such as a penalty, swamps the old matrix as a huge row would.
  const bool swamps = old_norm > 0 && term > kGradedRatio * old_norm;
  statistics.graded =
      statistics.unresolved > 0 && (old.statistics.graded != 0 || old.statistics.resolved > 0 || swamps) ? 1 : 0;
}

void to_callers_scale(Buffer<double>& values, int exponent, const char* noun) {
  const PowerOfTwo scale(clamp_exponent(exponent));
  for (Index k = 0; k < std::ssize(values); ++k) {
    if (!is_finite(values[k])) fail(SDC_ERR_INTERNAL, noun, " ", k, " came out as ", values[k]);
    values[k] = scale(values[k]);
    if (!is_finite(values[k])) fail(SDC_ERR_NOT_FINITE, noun, " ", k, " is too large for a double; scale the matrix");
  }
}

void record_run(Statistics& statistics, const Stopwatch& watch, const Context& context) {
  statistics.repairs = static_cast<double>(context.repairs());
  statistics.blas_callers = blas_callers();
  statistics.seconds = watch.seconds();
}

std::string warning_for(const Statistics& statistics) {
  if (statistics.graded == 0) return "";
  const auto count = static_cast<Index>(statistics.unresolved);
  if (statistics.method == Method::kSlice && statistics.refined > 0) {
    return text(
        count,
        " of the eigenvalues are so small beside the entries they come from that even doubled precision could not "
        "give them nine digits: they may have no correct digit");
  }
  return text("this matrix is graded or badly conditioned, and ", count,
              " of its eigenvalues lie within the error bound, ", statistics.error_bound,
              ", of zero: they may have no correct digit",
              statistics.method == Method::kSlice ? ""
                                                  : ". If it is banded or sparse, ask for a range of them, or use "
                                                    "method slice, which resolves them at any cost");
}

}  // namespace sdc
