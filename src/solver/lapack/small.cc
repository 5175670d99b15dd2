// The smallest matrices, by dense/small_eigen.h. Only method auto takes this way, and it counts as method lapack.
#include "dense/eigen_cost.h"
#include "dense/small_eigen.h"
#include "solver/methods.h"

namespace sdc {
namespace {

std::optional<Plan> plan_small(const Job& job) {
  if (!job.allows_own_stage || job.order > kSmallEigenOrder || job.is_tridiagonal()) return std::nullopt;
  Plan plan{.method = Method::kLapack, .allows_own_stage = true};
  plan.steps.add("a small dense solve",
                 job.machine->call + small_seconds({job.order, job.parts, job.vectors}, *job.machine));
  plan.steps.bytes = plan.least_bytes = abs2(as_real(job.order)) * as_real(job.parts) * sizeof(double);
  return plan;
}

Solution run_small(const Task& task, const Plan& /*plan*/) {
  task.context.begin_stage("lapack", 1);
  return task.a.visit([&]<class T>(const Form<T>& form) {
    auto q = Matrix<T>::uninitialized(form.order(), form.order());
    form.to_dense(q.view());
    Buffer<double> values(form.order());
    eigh_small(q.view(), values.data(), task.request.vectors);
    return dense_solution(std::move(values), std::move(q), task.request);
  });
}

}  // namespace

constinit const Solver kSmallSolver{Method::kLapack, plan_small, run_small};

}  // namespace sdc
