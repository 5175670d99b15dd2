// Method spectral: divide and conquer on the spectrum, in HODLR arithmetic (Šušnjara and Kressner, algorithm 5).
// A split (split.h) turns A into diag(A_below, A_above) in the basis [Q_below Q_above]. Recursion gives the
// eigenvectors Q_1 and Q_2 of the two parts, and those of A are
//
//   Q = [Q_below Q_above] diag(Q_1, Q_2).
//
// The recursion runs one level at a time. Its leaves, the parts small enough for LAPACK, are solved last.
#include <numeric>

#include "dense/eigen_cost.h"
#include "dense/promise.h"
#include "dense/stepwise_eigen.h"
#include "eigmat/dense_factor.h"
#include "solver/methods.h"
#include "solver/plan/memory.h"
#include "solver/spectral/split.h"

namespace sdc {
namespace {

using namespace spectral;

// The paper's n_stop: parts up to this order go to LAPACK. Deep in the recursion, where ranks are highest, a split of
// about this order saves what it costs. Section 6 has the same value for bandwidths over 2.
constexpr Index kDenseOrder = 2500;
// promised_spectral_error is 1000 tol. These multiples of tol share it out: the width of a spectrum that counts as one
// point, the error of one split, and that of all the splits above an eigenvector.
constexpr double kPointWidth = 20;
constexpr double kSplitError = 200;
constexpr double kPathError = 900;
// For progress reports: the share of the time given to the splits. The leaves have the rest.
constexpr double kSplittingShare = 0.7;
// For memory estimates: what a split holds while it runs and when it is done (two bases and two parts), in multiples of
// its matrix; and the columns of LAPACK's blocked workspace.
constexpr double kCopiesInSplit = 12;
constexpr double kCopiesAfterSplit = 3;
constexpr double kLapackColumns = 100;

template <class T>
class Recursion {
 public:
  Recursion(double norm, Index dense_order, const Request& request, Context& context)
      : norm_(norm),
        request_(request),
        context_(context),
        tol_(working_tolerance(context)),
        dense_order_(dense_order) {}

  Solution run(const Form<T>& form) && {
    Stopwatch watch;
    const Index n = form.order();
    values_.resize(n);
    solution_.blocks.push_back({0, n, -1, -1, {}, {}});
    context_.begin_stage("splitting the spectrum", static_cast<double>(n) * (balanced_levels(n, dense_order_) - 1),
                         n > dense_order_ ? kSplittingShare : 0);
    std::vector<Part> level;
    queue({make_problem(form, norm_, context_), 0, 0}, level);
    while (!level.empty()) level = split_level(std::move(level));
    solution_.statistics.seconds_divide = watch.lap();
    solve_leaves();
    solution_.statistics.seconds_leaves = watch.lap();
    return std::move(*this).sorted();
  }

 private:
  struct Part {
    Problem<T> problem;
    Index block;
    // The sum of the measured errors of the splits above it.
    double error;

    Index order() const { return problem.blocks.rows; }
  };

  static void sort_largest_first(std::vector<Part>& tasks) {
    std::stable_sort(tasks.begin(), tasks.end(), [](const Part& a, const Part& b) { return a.order() > b.order(); });
  }

  void queue(Part task, std::vector<Part>& level) {
    if (task.order() > dense_order_) return level.push_back(std::move(task));
    const double entries = request_.vectors ? static_cast<double>(task.order()) * task.order() : 0;
    context_.reserve_memory(entries * sizeof(T) + task.problem.blocks.bytes(), "the leaves of the recursion");
    leaves_.push_back(std::move(task));
  }

  void record(const Part& task, const std::vector<double>& values) {
    for (Index i = 0; i < task.order(); ++i) {
      values_[solution_.blocks[task.block].begin + i] = task.problem.offset + values[i];
    }
  }

  // No split is needed for a multiple of the identity.
  std::optional<Split<T>> split_or_solve(const Part& task) {
    const Extent extent = spectrum_extent(task.problem.blocks, {&context_, tol_});
    if (extent.width() <= kPointWidth * tol_ * norm_) {
      record(task, task.problem.blocks.diagonal());
      return std::nullopt;
    }
    const double allowed = std::min(kSplitError * tol_, kPathError * tol_ - task.error);
    // Counts decide on an eigenvalue this near an end of the interval, so it must be there.
    const double margin = 2 * promised_spectral_error(context_.tol()) * norm_;
    return split_spectrum(task.problem, extent,
                          {request_.lo - margin, request_.hi + margin, norm_, allowed, 1.0 * task.order()}, context_);
  }

  std::vector<Part> split_level(std::vector<Part> level) {
    sort_largest_first(level);
    Index rows = 0;
    for (const Part& task : level) rows += task.order();
    // One thread for each split is the most efficient, if the largest split has at most 1.5 times a thread's even share
    // of the rows. Otherwise the threads share each split.
    const bool side_by_side = level[0].order() * context_.threads() <= rows + rows / 2;
    double bytes = 0;
    for (Index i = 0; i < std::ssize(level); ++i) {
      bytes += level[i].problem.blocks.bytes() *
               (i < (side_by_side ? context_.threads() : 1) ? kCopiesInSplit : kCopiesAfterSplit);
    }
    context_.require_memory(bytes, "splitting the spectrum");
    std::vector<std::optional<Split<T>>> splits(level.size());
    parallel_for(side_by_side ? context_.threads() : 1, std::ssize(level), [&](Index i, int) {
      splits[i] = split_or_solve(level[i]);
      level[i].problem = {};
    });
    std::vector<Part> next;
    for (Index i = 0; i < std::ssize(level); ++i) {
      if (auto& split = splits[i]) adopt(level[i], std::move(*split), next);
    }
    return next;
  }

  // Records a split in the tree of Q, and queues its parts.
  void adopt(const Part& parent, Split<T> split, std::vector<Part>& next) {
    BlockTree& blocks = solution_.blocks;
    const Index begin = blocks[parent.block].begin;
    const Index size = blocks[parent.block].size;
    const Index left = std::ssize(blocks);
    blocks.push_back({begin, split.below, -1, -1, {}, {}});
    blocks.push_back({begin + split.below, size - split.below, -1, -1, {}, {}});
    blocks[parent.block].left = left;
    blocks[parent.block].right = left + 1;
    for (const int side : {0, 1}) {
      if (split.bases[side]) queue({std::move(split.parts[side]), left + side, parent.error + split.error}, next);
    }
    if (!request_.vectors) return;
    auto factor = std::make_shared<const HodlrFactor<T>>(size, split.below, std::move(split.bases));
    context_.reserve_memory(static_cast<double>(factor->bytes()), "the eigenvectors");
    blocks[parent.block].outer.push_back(std::move(factor));
  }

  void solve_leaves() {
    if (leaves_.empty()) return;
    sort_largest_first(leaves_);
    const auto work_of = [](const Part& task) { return std::pow(static_cast<double>(task.order()), 3); };
    double work = 0;
    for (const Part& task : leaves_) work += work_of(task);
    const double largest = static_cast<double>(leaves_[0].order());
    const Index workers = std::min<Index>(context_.threads(), std::ssize(leaves_));
    const double squares = request_.vectors ? 1 + kParts<T> : 1;
    context_.require_memory((squares * largest + kLapackColumns) * largest * sizeof(T) * workers, "LAPACK's workspace");
    context_.begin_stage("solving the leaves", work);
    parallel_for(context_.threads(), std::ssize(leaves_), [&](Index i, int) {
      const Part task = std::move(leaves_[i]);
      Matrix<T> dense = hodlr::Ref<T>(task.problem.blocks).to_dense();
      hodlr::flush_tiny(dense.view());
      std::vector<double> values(task.order());
      dense = eigh_in_steps(std::move(dense), values.data(), request_.vectors,
                            [&](double share) { context_.advance(share * work_of(task)); });
      record(task, values);
      if (request_.vectors && !dense.empty()) {
        solution_.blocks[task.block].outer.push_back(std::make_shared<const DenseFactor<T>>(std::move(dense)));
      }
    });
  }

  Solution sorted() && {
    std::vector<std::pair<double, Slot>> pairs;
    for (Index i = 0; i < std::ssize(values_); ++i) {
      if (const auto& value = values_[i]) pairs.emplace_back(*value, static_cast<Slot>(i));
    }
    // Until they are sorted, the parts lie in the order of the spectrum.
    solution_.first = pairs.empty() ? 0 : pairs.front().second;
    std::sort(pairs.begin(), pairs.end());
    for (const auto& [value, slot] : pairs) {
      solution_.values.push_back(value);
      if (request_.vectors) solution_.slots.push_back(slot);
    }
    solution_.statistics.divisions = static_cast<double>(count_divisions(solution_.blocks));
    if (!request_.vectors) solution_.blocks.clear();
    solution_.statistics.method = Method::kSpectral;
    return std::move(solution_);
  }

  double norm_;
  const Request& request_;
  Context& context_;
  double tol_;
  Index dense_order_;
  std::vector<Part> leaves_;
  // The eigenvalue of each column of Q; empty in a half that was outside the requested interval.
  std::vector<std::optional<double>> values_;
  Solution solution_;
};

// The ranks of the iterates cannot be foreseen, so this is the roughest of the plans.
std::optional<Plan> plan_spectral(const Job& job) {
  Plan plan{.method = Method::kSpectral, .leaf_size = job.options.leaf_size > 0 ? job.options.leaf_size : kDenseOrder};
  const Index splits = balanced_levels(job.order, plan.leaf_size) - 1;
  const Index leaf = ceil_div(job.order, Index{1} << splits);
  const double block = as_real(std::max(dense_block_size(job.rank, job.options), 2 * job.rank) * job.parts);
  const double gain = speed_up(job.threads, job.machine->second_thread);
  if (splits > 0)
    plan.steps.add("spectral splits", job.machine->spectral_split * as_real(job.order * splits) * block * block / gain);
  const DenseProblem dense{leaf, job.parts, job.vectors, job.threads, Stage::kLapack};
  plan.steps.add("leaves", as_real(Index{1} << splits) * dense_seconds(dense, *job.machine).total());
  const double columns = (splits > 0 ? kCopiesInSplit * block : 0) + (job.vectors ? as_real(leaf * job.parts) : 0);
  plan.steps.bytes = dense_bytes(leaf, job.parts) + as_real(job.order) * columns * sizeof(double);
  return plan;
}

Solution run_spectral(const Task& task, const Plan& plan) {
  return task.a.visit([&]<class T>(const Form<T>& form) {
    return Recursion<T>(task.a.norm, plan.leaf_size, task.request, task.context).run(form);
  });
}

}  // namespace

// It promises fewer digits, so it must be asked for.
constinit const Solver kSpectralSolver{Method::kSpectral, plan_spectral, run_spectral,
                                       [](const Job& /*job*/) { return false; }};

}  // namespace sdc
