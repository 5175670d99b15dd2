// The eigenvalues of a wide band as those of a narrow one, which another method finds. Only method auto takes this way,
// and it counts as method lapack.
#include "dense/band_narrowing.h"
#include "dense/eigen_cost.h"
#include "solver/through_band/inner_band.h"

namespace sdc {
namespace {

std::optional<Plan> plan_narrowing(const Job& job) {
  const Index given = job.half_bandwidth.value_or(0);
  if (job.vectors) return std::nullopt;
  return best_through_band(job, given / 2, [&](Index width) {
    Plan plan =
        plan_around_band(job, width, "narrowing the band",
                         narrowing_seconds({job.order, job.parts, false, job.threads}, given, width, *job.machine));
    const double bytes = narrowing_entries(job.order, given) * as_real(job.parts) * sizeof(double);
    plan.steps.bytes = std::max(plan.steps.bytes, bytes);
    plan.least_bytes = std::max(plan.least_bytes, bytes);
    return plan;
  });
}

Solution run_narrowing(const Task& task, const Plan& plan) {
  begin_reducing(task, plan);
  return task.a.visit([&]<class T>(const Form<T>& form) {
    return solve_inner_band(task, plan, narrowed_band<T>(form.band()->lower, plan.band_width, task.context.threads()),
                            {});
  });
}

}  // namespace

constinit const Solver kNarrowingSolver{Method::kLapack, plan_narrowing, run_narrowing};

}  // namespace sdc
