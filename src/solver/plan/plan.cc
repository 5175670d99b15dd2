#include "solver/plan/plan.h"

#include "runtime/error.h"
#include "solver/methods.h"
#include "solver/plan/policy.h"

namespace sdc {
namespace {

std::optional<Plan> plan_of(const Solver& solver, const Job& job) {
  std::optional<Plan> plan = solver.plan(job);
  if (plan) plan->solver = &solver;
  return plan;
}

Plan named_plan(const Job& job, Method method) {
  const Solver& solver = solver_for(method);
  const std::optional<Plan> plan = plan_of(solver, job);
  if (!plan) fail(SDC_ERR_UNSUPPORTED, solver.refusal);
  return *plan;
}

Plan best_plan(const Job& job) {
  std::optional<Plan> best;
  for (const Solver* solver : kSolvers) {
    if (!solver->is_candidate(job)) continue;
    const std::optional<Plan> plan = plan_of(*solver, job);
    if (!plan || (job.options.band_width > 0 && plan->band_width == 0)) continue;
    if (!best || is_better(job, *plan, *best)) best = plan;
  }
  if (!best) fail(SDC_ERR_UNSUPPORTED, "no method takes a matrix of order ", job.order, " and rank ", job.rank);
  return *best;
}

}  // namespace

Plan make_plan(const Job& job) {
  if (job.options.method != Method::kAuto) return named_plan(job, job.options.method);
  Plan best = best_plan(job);
  const std::vector<Method> safer = better_for_graded(job, best);
  if (safer.empty() || !job.is_graded()) return best;
  Job graded = job;
  graded.allows_own_stage = false;
  for (const Method method : safer) {
    if (!solver_for(method).is_candidate(graded)) continue;
    const std::optional<Plan> plan = plan_of(solver_for(method), graded);
    if (plan && plan->steps.bytes <= job.memory) return *plan;
  }
  return best;
}

bool is_worth_counting(const Job& job) {
  if (job.options.method != Method::kAuto) return false;
  Job least = job;
  least.count = std::min<Index>(job.count, 1);
  least.is_one_cluster = false;
  // So that the answer is kept where the plan will ask again.
  least.is_graded = std::cref(job.is_graded);
  return make_plan(least).method == Method::kSlice;
}

}  // namespace sdc
