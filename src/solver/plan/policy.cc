#include "solver/plan/policy.h"

namespace sdc {
namespace {

// Under `eigenvectors` = "any", forming Q counts for this much. Whoever does form it then loses about a tenth at most,
// against the LAPACK driver that they could have called on the whole matrix.
constexpr double kLikelyExplicit = 0.9;
// Under "any", the columns of a part may never be formed. Slicing then takes at most this many whole solves longer.
constexpr double kMostWasted = 2;
// A small part of the spectrum is a quarter of it, but within these counts.
constexpr Index kAlwaysSmallPart = 32;
constexpr Index kLargestSmallPart = 512;

enum class Fit { kSurely, kPerhaps, kNot };

Fit fit_of(const Job& job, const Plan& plan) {
  if (plan.steps.bytes <= job.memory) return Fit::kSurely;
  return plan.least_bytes <= job.memory ? Fit::kPerhaps : Fit::kNot;
}

double charged_seconds(const Job& job, const Plan& plan, const Plan& rival) {
  const double solving = plan.steps.seconds();
  const UseOfQ use = job.vectors ? job.options.eigenvectors : UseOfQ::kFactored;
  if (use != UseOfQ::kAny) return solving + (use == UseOfQ::kExplicit ? plan.forming_seconds : 0);
  if (rival.method == Method::kSlice) return solving + std::min(plan.forming_seconds, kMostWasted * solving);
  // A Q that may stay factored gives way only to the driver that its user would have called.
  if (plan.customary_seconds > 0) return plan.customary_seconds;
  return solving + kLikelyExplicit * plan.forming_seconds;
}

}  // namespace

bool is_better(const Job& job, const Plan& plan, const Plan& rival) {
  const Fit fit = fit_of(job, plan);
  if (fit != fit_of(job, rival)) return fit < fit_of(job, rival);
  if (fit == Fit::kNot) return plan.least_bytes < rival.least_bytes;
  return charged_seconds(job, plan, rival) < charged_seconds(job, rival, plan);
}

std::vector<Method> better_for_graded(const Job& job, const Plan& plan) {
  std::vector<Method> methods;
  if (plan.method == Method::kSlice) return methods;
  const bool is_small_part = job.count <= std::clamp(job.order / 4, kAlwaysSmallPart, kLargestSmallPart);
  if (is_small_part && !job.is_unstructured) methods.push_back(Method::kSlice);
  // The QR iteration may keep digits that our own stage loses.
  if (plan.allows_own_stage) methods.push_back(Method::kLapack);
  return methods;
}

}  // namespace sdc
