#include "singular/svd.h"

#include "dense/promise.h"
#include "runtime/error.h"
#include "singular/own_digits.h"
#include "singular/svd_methods.h"
#include "solver/resolution.h"

namespace sdc {
namespace {

// Whoever sets a tolerance has not asked for every digit.
void refine_if_bidiagonal(const GeneralMatrix& a, const SvdJob& job, const SvdPlan& plan, SvdSolution& solution,
                          Context& context) {
  if (!job.is_bidiagonal || solution.has_own_digits || loosest_tolerance(context) > 0) return;
  // The solve has taken the progress to its end.
  Context step(context.options(), context);
  const Buffer<double> chain = a.visit([](const auto& form) { return form.bidiagonal_chain(); });
  const Refinement refinement = give_own_digits(chain, plan.steps.seconds(), solution.values, step);
  solution.has_own_digits = refinement.is_done;
  if (!refinement.is_done) {
    solution.statistics.graded = 1;
  } else if (refinement.count > 0) {
    solution.statistics.refined = as_real(refinement.count);
    solution.statistics.plan.add("the least values again");
  }
}

void judge(const GeneralMatrix& a, SvdSolution& solution, const Context& context) {
  Statistics& statistics = solution.statistics;
  const double norm = solution.values.empty() ? 0 : solution.values[0];
  const double tol = std::max(a.tol.value_or(0), loosest_tolerance(context));
  statistics.set_error_bound(promised_error(std::max(a.size(0), a.size(1)), tol) * norm, solution.values);
  if (solution.has_own_digits && norm > 0) {
    // A 0 may stand for a value that has underflowed.
    const auto zeros = as_real(std::ranges::count(solution.values, 0.0));
    statistics.resolved = statistics.unresolved - zeros;
    statistics.unresolved = zeros;
  }
}

}  // namespace

Singular singular_decomposition(const GeneralMatrix& a, bool vectors, Context& context) {
  const Stopwatch watch;
  const SvdJob job = describe_svd(a, vectors, context);
  context.check_rank(job.rank);
  const SvdPlan plan = plan_svd(job);
  context.require_memory(
      plan.least_bytes, text("the SVD of a ", a.size(0), "-by-", a.size(1), " matrix of off-diagonal rank ", job.rank));
  SvdSolution solution = plan.svd_solver->run({a, vectors, context}, plan);
  solution.statistics.plan = plan.steps;
  refine_if_bidiagonal(a, job, plan, solution, context);
  if (job.options.eigenvectors == UseOfQ::kExplicit && plan.forming_seconds > 0)
    solution.statistics.plan.add("explicit singular vectors", plan.forming_seconds);
  to_callers_scale(solution.values, a.exponent, "singular value");
  judge(a, solution, context);

  Singular svd{std::move(solution.values), std::move(solution.sides), a.is_adjoint, context.options().threads,
               solution.statistics};
  for (Index side = 0; side < 2 && vectors; ++side) {
    SingularVectors& stored = svd.stored[side];
    add_transform(stored, a.transforms[side], stored.rows);
    stored.q.is_complex = a.is_complex();
    stored.q.tol = context.options().tol;
    stored.q.threads = svd.threads;
  }
  svd.statistics.half_bandwidth = svd.stored[1].q.statistics.half_bandwidth;
  record_run(svd.statistics, watch, context);
  return svd;
}

std::string svd_warning_for(const Statistics& statistics) {
  if (statistics.graded == 0) return "";
  return text(
      "this bidiagonal matrix has so many tiny singular values that giving each its own digits would take far "
      "longer than the rest: they are right only to ",
      statistics.error_bound, ". The values alone, by method lapack, have all their digits, in quadratic time");
}

}  // namespace sdc
