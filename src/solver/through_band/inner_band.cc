#include "solver/through_band/inner_band.h"

#include "matrix/band_form.h"
#include "runtime/error.h"
#include "solver/plan/policy.h"

namespace sdc {

Plan plan_around_band(const Job& job, Index width, const char* reducing, double seconds) {
  Job band{.order = job.order,
           .parts = job.parts,
           .rank = width,
           .half_bandwidth = width,
           .holds_entries = true,
           .outline = balanced_outline(job.order, std::array{width}, 2, job.options),
           .elimination = {Elimination::kBand, width},
           .count = job.count,
           .vectors = job.vectors,
           .options = job.options,
           // Refining needs all the estimates. Eigenvalues alone would gain little beside the reduction.
           .allows_slicing = job.allows_slicing && job.vectors && !job.has_exact_entries,
           .threads = job.threads,
           .memory = job.memory,
           .machine = job.machine};
  band.options.band_width = 0;
  Plan plan{.method = Method::kLapack,
            .allows_own_stage = true,
            .band_width = width,
            .inner = std::make_shared<const Plan>(make_plan(band))};
  plan.steps.add(reducing, seconds);
  for (const Step& step : plan.inner->steps.all()) plan.steps.add(step.name, step.seconds);
  plan.steps.bytes = plan.inner->steps.bytes;
  plan.least_bytes = plan.inner->least_bytes;
  plan.forming_seconds = plan.inner->forming_seconds;
  return plan;
}

std::optional<Plan> best_through_band(const Job& job, Index widest, const std::function<Plan(Index)>& plan_for) {
  // Whole SIMD vectors. A wider band is made in fewer passes, and takes longer to solve.
  constexpr std::array<Index, 3> kWidthsInDoubles{8, 16, 24};
  // Below this order no such plan wins, and comparing them would be a good part of a call.
  constexpr Index kLeastOrder = 128;
  if (const Index asked = job.options.band_width; asked > 0)
    return asked <= widest ? std::optional(plan_for(asked)) : std::nullopt;
  if (!job.allows_own_stage || job.order < kLeastOrder) return std::nullopt;
  std::optional<Plan> best;
  for (const Index doubles : kWidthsInDoubles) {
    if (doubles / job.parts > widest) break;
    const Plan plan = plan_for(doubles / job.parts);
    if (!best || is_better(job, plan, *best)) best = plan;
  }
  return best;
}

void begin_reducing(const Task& task, const Plan& plan) {
  task.context.require_memory(plan.least_bytes,
                              text("reducing a matrix of order ", task.a.order(), " to a narrow band"));
  task.context.begin_stage("reducing to a band", 1, plan.steps.all().front().seconds / plan.steps.seconds());
}

template <class T>
Solution solve_inner_band(const Task& task, const Plan& plan, Matrix<T> band, Transform transform) {
  auto form =
      std::make_shared<const BandForm<T>>(std::move(band), leaf_size_for(plan.band_width, task.context.options()));
  const auto b = std::make_shared<const StructuredMatrix>(
      make_matrix<T>(std::move(form), task.a.exponent, std::move(transform), task.context, task.a.norm));
  Solution solution = plan.inner->solver->run({*b, task.request, task.context}, *plan.inner);
  // The band's entries are rounded, so its own digits are not the matrix's.
  solution.verdicts.clear();
  if (task.request.vectors) solution.reduced = Solution::Reduced{b, solution.statistics.method};
  solution.statistics.method = Method::kLapack;
  return solution;
}

template Solution solve_inner_band(const Task&, const Plan&, Matrix<double>, Transform);
template Solution solve_inner_band(const Task&, const Plan&, Matrix<Complex>, Transform);

}  // namespace sdc
