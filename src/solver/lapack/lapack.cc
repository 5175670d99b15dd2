// Method lapack: S = Q diag(w) Q^H by a tridiagonal, band or dense driver (driver.h). Q is stored in full, as one dense
// factor, or as two where S is block diagonal.
#include "dense/eigen_cost.h"
#include "dense/stepwise_eigen.h"
#include "eigmat/dense_factor.h"
#include "runtime/error.h"
#include "secular/spectrum.h"
#include "solver/methods.h"
#include "solver/plan/memory.h"
#include "solver/tridiagonal_stage.h"

namespace sdc {
namespace {

TridiagonalSolver middle_stage(const Plan& plan, Index order, bool vectors, Context& context) {
  // A smaller stage is over before a second thread has woken.
  constexpr Index kThreadedStageOrder = 128;
  const int threads = order < kThreadedStageOrder ? 1 : context.threads();
  return plan.allows_own_stage ? tridiagonal_stage(order, vectors, threads, context) : nullptr;
}

Matrix<double> solve_tridiagonal(const Band<double>& a, bool vectors, double* values) {
  const Index n = a.order();
  Buffer<double> e(n);
  for (Index i = 0; i < n; ++i) {
    values[i] = a.lower(0, i);
    e[i] = a.half_bandwidth() > 0 ? a.lower(1, i) : 0;
  }
  return eigh_tridiagonal_stoppably(n, values, e.data(), vectors);
}

template <class T>
Matrix<T> run_driver(const Form<T>& form, const Plan& plan, bool vectors, double* values, Context& context) {
  if constexpr (!kIsComplex<T>) {
    if (plan.driver == LapackDriver::kTridiagonal) return solve_tridiagonal(*form.band(), vectors, values);
  }
  const TridiagonalSolver stage = middle_stage(plan, form.order(), vectors, context);
  if (plan.driver == LapackDriver::kBand) {
    eigvalsh_band_stoppably(form.band()->lower, values, stage);
    return {};
  }
  auto q = Matrix<T>::uninitialized(form.order(), form.order());
  form.to_dense(q.view());
  return eigh_in_steps(
      std::move(q), values, vectors, [&](double share) { context.advance(share); }, stage);
}

template <class T>
Solution solve_halves(const Generators<T>& a, const Plan& plan, bool vectors, Context& context) {
  Solution solution;
  solution.statistics.method = Method::kLapack;
  const Tree& tree = a.tree();
  std::array<Spectrum, 2> spectra;
  if (vectors) solution.blocks.push_back({0, tree.order(), 1, 2, {}, {}});
  for (const int side : {0, 1}) {
    const Index node = side == 0 ? tree[0].left : tree[0].right;
    const Index size = tree[node].size;
    auto q = Matrix<T>::uninitialized(size, size);
    expand(a, node, q.view());
    Buffer<double> values(size);
    run_with_threaded_blas(lapack_threads(size, context.threads()), [&] {
      q = eigh_in_steps(
          std::move(q), values.data(), vectors, [&](double share) { context.advance(share / 2); },
          middle_stage(plan, size, vectors, context));
    });
    spectra[side] = sorted_spectrum(std::move(values));
    if (!vectors) continue;
    solution.blocks.push_back(
        {tree[node].begin, size, -1, -1, {}, {std::make_shared<const DenseFactor<T>>(std::move(q))}});
  }
  Spectrum both = merged(run_of(spectra[0]), run_of(spectra[1], spectra[0].size()));
  solution.values = std::move(both.values);
  if (vectors) solution.slots = std::move(both.slots);
  solution.statistics.divisions = 1;
  return solution;
}

double driver_bytes(LapackDriver driver, const Job& job) {
  const double n = as_real(job.order);
  const double column = n * as_real(job.parts) * sizeof(double);
  if (driver == LapackDriver::kTridiagonal) return 2 * column * (job.vectors ? n : 1);
  if (driver == LapackDriver::kBand) return column * as_real(job.half_bandwidth.value_or(0) + 3);
  return job.vectors ? dense_bytes(job.order, job.parts) : column * n;
}

std::optional<Plan> plan_lapack(const Job& job) {
  const Machine& machine = *job.machine;
  Plan plan{.method = Method::kLapack, .driver = driver_for(job)};
  plan.steps.bytes = plan.least_bytes = driver_bytes(plan.driver, job);
  // Where memory is short too, that is the better reason to give.
  if (!fits_integers(plan.driver, job) && (job.options.method == Method::kAuto || plan.steps.bytes <= job.memory))
    return std::nullopt;

  const auto problem = [&](Index order) {
    const bool may_be_own = job.allows_own_stage && plan.driver != LapackDriver::kTridiagonal;
    const Stage stage = may_be_own ? faster_stage(order, job.vectors) : Stage::kLapack;
    plan.allows_own_stage |= stage == Stage::kOwn;
    return DenseProblem{order, job.parts, job.vectors, job.threads, stage};
  };
  StageSeconds seconds;
  if (plan.driver == LapackDriver::kTridiagonal) {
    seconds.tridiagonal = tridiagonal_seconds(problem(job.order), machine);
  } else if (plan.driver == LapackDriver::kBand) {
    seconds = band_seconds(problem(job.order), job.half_bandwidth.value_or(0), machine);
    plan.steps.add("LAPACK's band reduction", seconds.reduction);
  } else {
    seconds = dense_seconds(problem(job.order - job.first_half), machine);
    seconds += dense_seconds(problem(job.first_half), machine);
    plan.steps.add(job.first_half > 0 ? "LAPACK's reduction of two halves" : "LAPACK's dense reduction",
                   seconds.reduction);
    if (job.first_half > 0)
      plan.customary_seconds = dense_seconds({job.order, job.parts, true, job.threads}, machine).total();
  }
  plan.steps.add(plan.allows_own_stage ? "method arrowhead"
                 : job.vectors         ? "LAPACK's dstedc"
                                       : "LAPACK's dsterf",
                 machine.call + seconds.tridiagonal);
  if (seconds.back_transformation > 0) plan.steps.add("back-transformation", seconds.back_transformation);
  return plan;
}

Solution run_lapack(const Task& task, const Plan& plan) {
  const Index n = task.a.order();
  const bool vectors = task.request.vectors;
  Context& context = task.context;
  context.require_memory(plan.steps.bytes, text("method lapack at order ", n));
  context.begin_stage("lapack", 1);
  return task.a.visit([&]<class T>(const Form<T>& form) {
    if (plan.driver == LapackDriver::kDenseHalves) return solve_halves(*form.generators(), plan, vectors, context);
    Buffer<double> values(n);
    Matrix<T> q;
    run_with_threaded_blas(lapack_threads(n, context.threads()),
                           [&] { q = run_driver(form, plan, vectors, values.data(), context); });
    return dense_solution(std::move(values), std::move(q), task.request);
  });
}

}  // namespace

constinit const Solver kLapackSolver{
    .method = Method::kLapack,
    .plan = plan_lapack,
    .run = run_lapack,
    .refusal = "at this order LAPACK's workspace overflows its 32-bit integers; use method superdc"};

}  // namespace sdc
