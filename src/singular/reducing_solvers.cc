// A matrix of high rank as S = H B G^H, with a B that another method solves: U = H U_B and V = G V_B. B is a narrow
// band, or for a tall S the triangle of its QR factorization. No bulges are chased, so the vectors are transformed back
// only once, and they stay factored. Only method auto takes these ways, and they count as method lapack.
#include "dense/upper_reduction.h"
#include "general/from_entries.h"
#include "general/row_outline.h"
#include "singular/svd_methods.h"
#include "solver/plan/policy.h"

namespace sdc {
namespace {

// Below this many columns no such plan wins, and comparing them would be a good part of a call.
constexpr Index kLeastReducedColumns = 96;

// A first step of that name and time, and then the best plan for `rest`. Reflectors of `kept` entries stay.
SvdPlan plan_reduction(const SvdJob& job, const char* name, double seconds, double kept, bool in_place,
                       const SvdJob& rest) {
  SvdPlan plan{{.method = Method::kLapack, .allows_own_stage = true}};
  plan.rest = std::make_shared<const SvdPlan>(plan_svd(rest));
  plan.band_width = plan.rest->band_width;
  plan.steps.add(name, seconds);
  for (const Step& step : plan.rest->steps.all()) plan.steps.add(step.name, step.seconds);
  plan.forming_seconds = plan.rest->forming_seconds;
  if (job.vectors) plan.forming_seconds += reflecting_all_seconds(job.problem(), *job.machine);
  // The copy that is reduced, with its panels and their sums. Generators are first expanded in full.
  const double entry = as_real(job.parts) * sizeof(double);
  const Index panels = in_place ? 0 : std::min(kTileStep, job.order + 3) * (4 + job.threads);
  // A triangle is stored in full, and twice while it changes hands.
  const double triangle = rest.has_tree ? 0 : entry * abs2(as_real(job.order));
  const double held = triangle + (job.vectors ? entry * kept : 0);
  const double reducing = triangle + std::max(held, triangle + entry * as_real(job.rows) * as_real(job.order)) +
                          entry * as_real(job.rows) * as_real(job.holds_entries ? panels : job.order);
  plan.steps.bytes = std::max(reducing, held + plan.rest->steps.bytes);
  plan.least_bytes = std::max(reducing, held + plan.rest->least_bytes);
  return plan;
}

// Of the left reflectors, with the triangles of their blocks.
double left_entries(const SvdJob& job) { return as_real(job.rows + reflector_block(job.rows)) * as_real(job.order); }

SvdJob square_job(SvdJob job) {
  job.rows = job.rank = job.order;
  job.has_tree = job.is_bidiagonal = false;
  job.holds_entries = true;
  job.half_bandwidth.reset();
  job.outline = {};
  return job;
}

SvdPlan plan_with_band(const SvdJob& job, Index width) {
  SvdJob band = square_job(job);
  band.has_tree = true;
  band.half_bandwidth = band.rank = width;
  band.outline = balanced_row_outline(job.order, width, job.options);
  band.options.method = Method::kSuperDc;
  band.options.band_width = 0;
  band.allows_own_stage = false;
  const double kept =
      left_entries(job) + block_rows_entries(job.order) + as_real(reflector_block(job.order) * job.order);
  SvdPlan plan = plan_reduction(job, "reduction to a band", to_upper_band_seconds(job.problem(), width, *job.machine),
                                kept, false, band);
  plan.band_width = width;
  return plan;
}

std::optional<SvdPlan> plan_through_band(const SvdJob& job) {
  // Whole SIMD vectors. A wider band is made in fewer passes, and takes longer to solve.
  constexpr std::array<Index, 4> kBandDoubles{4, 8, 16, 24};
  if (const Index asked = job.options.band_width; asked > 0)
    return 2 * asked <= job.order ? std::optional(plan_with_band(job, asked)) : std::nullopt;
  if (!job.allows_own_stage || job.order < kLeastReducedColumns) return std::nullopt;
  std::optional<SvdPlan> best;
  for (const Index doubles : kBandDoubles) {
    // Nothing is gained on a band that is about as narrow already.
    if (2 * doubles / job.parts > job.rank) break;
    SvdPlan plan = plan_with_band(job, doubles / job.parts);
    if (!best || is_better(job, plan, *best)) best = std::move(plan);
  }
  return best;
}

std::optional<SvdPlan> plan_through_triangle(const SvdJob& job) {
  constexpr Index kLeastEntries = 1000;
  const bool is_small = job.rows * job.order < kLeastEntries;
  if (!job.allows_own_stage || is_small || 2 * job.rows < 3 * job.order || 2 * job.options.band_width > job.order)
    return std::nullopt;
  return plan_reduction(job, "QR factorization", to_triangle_seconds(job.problem(), *job.machine), left_entries(job),
                        triangle_panel(job.rows, job.order, job.parts) == job.order, square_job(job));
}

// reduce(copy of S) gives an UpperReduction, and make_rest(its rows) the matrix B.
template <class Reduce, class MakeRest>
SvdSolution run_reduction(const SvdTask& task, const SvdPlan& plan, const char* stage, const Reduce& reduce,
                          const MakeRest& make_rest) {
  Context& context = task.context;
  context.begin_stage(stage, 1, plan.steps.all().front().seconds / plan.steps.seconds());
  return task.a.visit([&]<class T>(const GeneralForm<T>& form) {
    UpperReduction<T> reduced = reduce(form.to_block_rows(context.threads()));
    GeneralMatrix rest = make_rest(std::exchange(reduced.rows, {}));
    rest.norm = std::max(rest.norm, std::ldexp(task.a.norm, -rest.exponent));
    std::array<Transform, 2> transforms;
    if (reduced.left != nullptr) transforms[0].reflectors = reduced.left;
    if (reduced.right != nullptr) transforms[1].reflectors = reduced.right;
    context.reserve_memory(as_real(transforms[0].bytes() + transforms[1].bytes() + rest.bytes()), "the reduced matrix");

    SvdSolution solution = plan.rest->svd_solver->run({rest, task.vectors, context}, *plan.rest);
    std::ranges::transform(solution.values, solution.values.begin(), PowerOfTwo(rest.exponent));
    solution.statistics.method = Method::kLapack;
    for (const Index side : {0, 1}) {
      if (!transforms[side].has_reflectors()) continue;
      add_transform(solution.sides[side], std::make_shared<const Transform>(std::move(transforms[side])),
                    side == 0 ? form.rows() : form.cols());
    }
    return solution;
  });
}

SvdSolution run_through_band(const SvdTask& task, const SvdPlan& plan) {
  return run_reduction(
      task, plan, "reducing to a band",
      [&](auto a) { return reduce_to_upper_band(std::move(a), plan.band_width, task.vectors, task.context.threads()); },
      [&]<class T>(const Matrix<T>& rows) {
        return from_diagonals<T>(
            rows.cols(), rows.cols(), 0, plan.band_width, [&](Index i, Index j) { return rows(j - i, i); }, {},
            task.context);
      });
}

SvdSolution run_through_triangle(const SvdTask& task, const SvdPlan& plan) {
  return run_reduction(
      task, plan, "reducing to a triangle",
      [&](auto a) { return reduce_to_triangle(std::move(a), task.vectors, task.context.threads()); },
      [&]<class T>(const Matrix<T>& rows) {
        const Index n = rows.cols();
        BlockRows<T> r = all_block_rows<T>(n, n, task.context.threads(), [&](Index row, View<T> to) {
          for (Index j = 0; j < n; ++j) {
            for (Index i = row; i < row + to.rows; ++i) to(i - row, j) = i <= j ? rows(j - i, i) : T{};
          }
        });
        // Not by make_general: max_rank limits the caller's matrix, and not this one.
        const auto identity = std::make_shared<const Transform>();
        return GeneralMatrix{
            .form = std::make_shared<const AllEntries<T>>(std::move(r)), .transforms = {identity, identity}, .tol = {}};
      });
}

}  // namespace

constinit const SvdSolver kBandSvd{plan_through_band, run_through_band};
constinit const SvdSolver kTallSvd{plan_through_triangle, run_through_triangle};

}  // namespace sdc
