// The methods that store U and V in full: LAPACK's dgesdd, its dqds for the values of a bidiagonal matrix, and
// dense/small_svd.h, which only method auto takes. All count as method lapack.
#include <numeric>

#include "dense/factorizations.h"
#include "dense/small_svd.h"
#include "eigmat/dense_factor.h"
#include "runtime/stoppable.h"
#include "secular/spectrum.h"
#include "singular/own_digits.h"
#include "singular/svd_methods.h"

namespace sdc {
namespace {

SvdPlan one_step(const SvdJob& job, const char* name, double seconds, double entries) {
  SvdPlan plan{{.method = Method::kLapack}};
  plan.steps.add(name, job.machine->call + seconds);
  plan.steps.bytes = plan.least_bytes = entries * as_real(job.parts) * sizeof(double);
  return plan;
}

template <class T>
Matrix<T> entries_of(const GeneralForm<T>& form) {
  auto a = Matrix<T>::uninitialized(form.rows(), form.cols());
  form.to_dense(a.view());
  return a;
}

// Value k belongs to column slots[k] of u and of v.
template <class T>
SvdSolution stored_in_full(Buffer<double> values, const Buffer<Slot>& slots, Matrix<T> u, Matrix<T> v, bool vectors) {
  SvdSolution solution{std::move(values), {}, {.method = Method::kLapack}};
  if (vectors)
    solution.sides = {side_of(solution.values, blocks_of_columns(std::move(u)), slots),
                      side_of(solution.values, blocks_of_columns(std::move(v)), slots)};
  return solution;
}

std::optional<SvdPlan> plan_gesdd(const SvdJob& job) {
  const double n = as_real(job.order);
  const double entries = as_real(job.rows) * n;
  if (job.vectors && 5 * n * (n + 2) > std::numeric_limits<int>::max()) return std::nullopt;
  // With vectors: the matrix, a copy in case it fails to converge, U, two copies of V, and its workspace.
  return one_step(job, "LAPACK's dgesdd", lapack_svd_seconds(job.problem(), *job.machine),
                  job.vectors ? 3 * entries + 6 * n * n : entries);
}

SvdSolution run_gesdd(const SvdTask& task, const SvdPlan& plan) {
  // Up to this time a call is not worth leaving behind when it is cancelled.
  constexpr double kBriefSeconds = 0.2;
  task.context.begin_stage("lapack", 1);
  return task.a.visit([&]<class T>(const GeneralForm<T>& form) {
    const int threads = lapack_svd_threads({form.rows(), form.cols(), kParts<T>, task.vectors, task.context.threads()});
    const Vectors vectors = task.vectors ? Vectors::kThin : Vectors::kNone;
    // A callback could meet the work inside a BLAS that takes one caller only.
    const bool may_leave = plan.steps.seconds() > kBriefSeconds && blas_callers() > 1;
    Svd<T> found = run_stoppably(may_leave, Svd<T>{entries_of(form), {}, {}}, [=](Svd<T>& data) {
      run_with_threaded_blas(threads, [&] { data = svd(std::move(data.u), vectors); });
    });
    Buffer<Slot> slots(form.cols());
    std::iota(slots.begin(), slots.end(), 0);
    return stored_in_full({found.values.begin(), found.values.end()}, slots, std::move(found.u), std::move(found.v),
                          task.vectors);
  });
}

std::optional<SvdPlan> plan_dqds(const SvdJob& job) {
  if (job.vectors || !job.is_bidiagonal) return std::nullopt;
  return one_step(job, "LAPACK's dqds", dqds_seconds(job.order, *job.machine), 8 * as_real(job.order));
}

SvdSolution run_dqds(const SvdTask& task, const SvdPlan& /*plan*/) {
  task.context.begin_stage("lapack", 1);
  const Buffer<double> chain = task.a.visit([](const auto& form) { return form.bidiagonal_chain(); });
  return {values_by_dqds(chain), {}, {.method = Method::kLapack}, true};
}

std::optional<SvdPlan> plan_small_svd(const SvdJob& job) {
  if (!job.allows_own_stage || job.rows > kSmallSvdOrder || (job.is_bidiagonal && !job.vectors)) return std::nullopt;
  return one_step(job, "a small dense solve", small_svd_seconds(job.problem(), *job.machine),
                  3 * abs2(as_real(job.rows)));
}

SvdSolution run_small_svd(const SvdTask& task, const SvdPlan& /*plan*/) {
  task.context.begin_stage("lapack", 1);
  return task.a.visit([&]<class T>(const GeneralForm<T>& form) {
    const auto start = [&](Index order) { return task.vectors ? Matrix<T>::identity(order) : Matrix<T>(0, order); };
    Matrix<T> u = start(form.rows());
    Matrix<T> v = start(form.cols());
    Buffer<double> values(form.cols());
    svd_small(entries_of(form).view(), values.data(), u.view(), v.view());
    if (form.rows() > form.cols()) u = Matrix<T>(u.view().col_range(0, form.cols()));
    Spectrum spectrum = sorted_spectrum(std::move(values));
    std::ranges::reverse(spectrum.values);
    std::ranges::reverse(spectrum.slots);
    return stored_in_full(std::move(spectrum.values), spectrum.slots, std::move(u), std::move(v), task.vectors);
  });
}

}  // namespace

constinit const SvdSolver kLapackSvd{plan_gesdd, run_gesdd};
constinit const SvdSolver kDqdsSvd{plan_dqds, run_dqds};
constinit const SvdSolver kSmallSvd{plan_small_svd, run_small_svd};

}  // namespace sdc
