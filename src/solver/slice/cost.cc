// Counts the factorizations and solves that slice.h makes, and prices each by shifted/shifted.h.
#include "solver/slice/cost.h"

#include "solver/plan/memory.h"
#include "solver/slice/bisect.h"

namespace sdc::slice {
namespace {

// Factorizations and solves for each eigenvalue. The edge of a compressed matrix's spectrum is often uneven, and then
// takes more cuts.
constexpr double kShiftsEach = 4;
constexpr double kShiftsEachInTree = 9;
constexpr double kSolvesEach = 7;
// Sturm counts for each eigenvalue, and the eigenvalues that the first passes have room for.
constexpr double kHalvings = 50;
constexpr double kRoomInFirstPasses = 8;
// For a vector whose eigenvalue is known.
constexpr double kSolvesForVector = 3;

}  // namespace

std::optional<Plan> plan_slicing(const Job& job) {
  const Machine& machine = *job.machine;
  const ShiftedCost row = shifted_cost(job.elimination, job.parts, machine);
  const double n = as_real(job.order);
  const double k = as_real(job.count);
  const double distinct = job.is_one_cluster ? 1 : k;
  // Threads take whole eigenvalues, or the two cuts of a lone bracket.
  const double gain = speed_up(std::min<double>(job.threads, std::max(distinct, 2.0)), machine.second_thread);

  const double shifts_each = job.elimination.kind == Elimination::kTree ? kShiftsEachInTree : kShiftsEach;
  // For each row. Inverse iteration at the shifts leaves the vectors too, except those of a cluster.
  double counting =
      ((machine.first_shifts + shifts_each * distinct) * row.factor + kSolvesEach * distinct * row.solve) / gain;
  counting += row.setup;
  double iterating = 0;
  if (job.is_tridiagonal()) {
    counting = (kRoomInFirstPasses + distinct) * kHalvings * machine.sturm_row;
    if (job.order >= kThreadedBisectionOrder) counting /= gain;
    iterating = distinct * (row.factor + kSolvesForVector * row.solve) / gain;
  }
  const double products = abs2(k * as_real(job.parts));
  if (job.is_one_cluster) iterating += k * kSolvesForVector * row.solve + machine.cluster_product * products;
  iterating += (k * row.solve + machine.orthogonal_product * products) / gain;

  Plan plan{.method = Method::kSlice};
  plan.steps.add(job.is_tridiagonal() ? "bisection" : "shifted factorizations",
                 job.count > 0 ? machine.call + n * counting : 0);
  if (job.vectors) plan.steps.add("inverse iteration", n * iterating);
  plan.steps.bytes = plan.least_bytes =
      job.count > 0
          ? slice_bytes(job.order, job.count, job.vectors, job.parts, job.threads) + n * row.bytes * job.threads
          : 0;
  return plan;
}

}  // namespace sdc::slice
