#include "singular/svd_methods.h"

#include "general/row_outline.h"
#include "runtime/error.h"
#include "solver/plan/policy.h"

namespace sdc {

SvdJob describe_svd(const GeneralMatrix& a, bool vectors, const Context& context) {
  SvdJob job;
  job.vectors = vectors;
  job.options = context.options();
  job.allows_own_stage = job.options.method == Method::kAuto;
  job.threads = context.threads();
  job.memory = context.memory_limit();
  a.visit([&]<class T>(const GeneralForm<T>& form) {
    job.rows = form.rows();
    job.count = job.order = form.cols();
    job.parts = kParts<T>;
    job.rank = form.rank();
    job.half_bandwidth = form.gram_width(1);
    job.has_tree = form.tree_form() != nullptr;
    job.holds_entries = !job.has_tree || job.half_bandwidth.has_value();
    job.is_bidiagonal = form.is_bidiagonal();
    if (job.has_tree) job.outline = row_outline(*form.tree_form(), job.options);
  });
  return job;
}

SvdPlan plan_svd(const SvdJob& job) {
  const Method asked = job.options.method;
  if (asked != Method::kAuto && asked != Method::kSuperDc && asked != Method::kLapack)
    fail(SDC_ERR_UNSUPPORTED, "that method finds only eigenpairs; for an SVD use method auto, superdc or lapack");
  std::optional<SvdPlan> best;
  for (const SvdSolver* solver : kSvdSolvers) {
    std::optional<SvdPlan> plan = solver->plan(job);
    if (!plan || (asked != Method::kAuto && plan->method != asked)) continue;
    if (job.options.band_width > 0 && plan->band_width == 0) continue;
    plan->svd_solver = solver;
    if (!best || is_better(job, *plan, *best)) best = std::move(plan);
  }
  if (!best)
    fail(SDC_ERR_UNSUPPORTED, "at this size LAPACK's workspace overflows its 32-bit integers; use method auto");
  return *best;
}

SingularVectors side_of(std::span<const double> values, BlockTree blocks, Buffer<Slot> slots) {
  SingularVectors side;
  side.q.values.resize(values.size());
  std::ranges::transform(values, side.q.values.begin(), [](double value) { return -value * value; });
  side.rows = side.q.order = blocks[0].size;
  side.q.slots = std::move(slots);
  side.q.transform = std::make_shared<const Transform>();
  side.q.blocks = std::make_shared<const BlockTree>(std::move(blocks));
  return side;
}

void add_transform(SingularVectors& side, std::shared_ptr<const Transform> transform, Index rows) {
  side.rows = rows;
  std::shared_ptr<const Transform>& inner = rows > side.q.order ? side.lift : side.q.transform;
  if (inner != nullptr && inner->has_reflectors()) {
    Transform both = *transform;
    both.reflectors = inner->reflectors;
    transform = std::make_shared<const Transform>(std::move(both));
  }
  inner = std::move(transform);
}

}  // namespace sdc
