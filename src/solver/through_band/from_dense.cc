// A matrix of high rank as S = H B H^H, with a narrow band B that another method solves: Q = H Q_B. Unlike the
// two-stage drivers it chases no bulges, and so transforms the eigenvectors back only once; both factors stay factored.
// Only method auto takes this way, and it counts as method lapack.
#include "dense/band_reduction.h"
#include "dense/eigen_cost.h"
#include "solver/through_band/inner_band.h"

namespace sdc {
namespace {

Plan plan_with_width(const Job& job, Index width) {
  const DenseProblem problem{job.order, job.parts, job.vectors, job.threads};
  const Machine& machine = *job.machine;
  Plan plan = plan_around_band(job, width, "reduction to a band", to_band_seconds(problem, width, machine));
  if (job.vectors) plan.forming_seconds += reflecting_seconds(problem, job.count, machine);
  // The triangle, and the panels and their sums. A form without entries is first expanded in full.
  const double column = as_real(job.order * job.parts) * sizeof(double);
  const double triangle = block_rows_entries(job.order) * as_real(job.parts) * sizeof(double);
  const double reducing = column * as_real(job.holds_entries ? width * (12 + job.threads) : job.order);
  const double kept = job.vectors ? triangle + column * as_real(reflector_block(job.order)) : 0;
  plan.steps.bytes = std::max(triangle + reducing, kept + plan.steps.bytes);
  plan.least_bytes = std::max(triangle + reducing, kept + plan.least_bytes);
  return plan;
}

// Nothing is gained on a band that is about as narrow already.
std::optional<Plan> plan_from_dense(const Job& job) {
  return best_through_band(job, job.rank / 4, [&](Index width) { return plan_with_width(job, width); });
}

Solution run_from_dense(const Task& task, const Plan& plan) {
  Context& context = task.context;
  begin_reducing(task, plan);
  return task.a.visit([&]<class T>(const Form<T>& form) {
    BandReduction<T> reduced =
        reduce_to_band(form.lower_triangle(context.threads()), plan.band_width, context.threads());
    Transform transform;
    if (task.request.vectors) {
      transform.reflectors =
          std::make_shared<const Reflectors<T>>(std::move(reduced.vectors), std::move(reduced.tau), context.threads());
      context.reserve_memory(as_real(transform.bytes()), "the reflectors");
    }
    reduced.vectors = {};
    return solve_inner_band(task, plan, std::move(reduced.band), std::move(transform));
  });
}

}  // namespace

constinit const Solver kFromDenseSolver{Method::kLapack, plan_from_dense, run_from_dense};

}  // namespace sdc
