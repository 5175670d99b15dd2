// Method arrowhead (Gu and Eisenstat, Section 2, (2) and (3)). Removing the middle row and column of a tridiagonal T
// leaves T_1 = Q_1 D_1 Q_1^T and T_2 = Q_2 D_2 Q_2^T. In the basis diag(Q_1, 1, Q_2), T is the arrowhead matrix
//
//   [ D_1            beta_1 l_1   0            ]
//   [ beta_1 l_1^T   alpha        beta_2 f_2^T ]
//   [ 0              beta_2 f_2   D_2          ]
//
// alpha is the removed diagonal entry (the tip), beta_1 and beta_2 are its neighbours, l_1^T is the last row of Q_1,
// and f_2^T is the first row of Q_2. So only the first and last row of each Q are carried (solved.h) up the tree.
#include <utility>

#include "dense/eigen_cost.h"
#include "dense/small_tridiagonal.h"
#include "eigmat/dense_factor.h"
#include "eigmat/walk.h"
#include "runtime/error.h"
#include "runtime/threads.h"
#include "solver/arrowhead/leaf_batch.h"
#include "solver/leaf.h"
#include "solver/merge.h"
#include "solver/methods.h"
#include "solver/plan/memory.h"
#include "solver/tree_plan.h"

namespace sdc {
namespace {

// A join is one update with two carried vectors.
constexpr Index kCarriedRows = 2;

double tridiagonal_leaf_seconds(Index size, bool is_batched, const Machine& machine) {
  if (!is_batched && size > kSmallTridiagonal)
    return tridiagonal_seconds({.order = size, .stage = Stage::kLapack}, machine);
  return (is_batched ? machine.batched_leaf_entry : machine.tridiagonal_leaf_entry) * abs2(as_real(size));
}

class TridiagonalArrowhead {
 public:
  TridiagonalArrowhead(const Band<double>& a, double norm, const Plan& plan, const Request& request, Context& context)
      : a_(a),
        request_(request),
        context_(context),
        workers_(make_workers(context, request.vectors, a.order())),
        batches_leaves_(plan.batches_leaves) {
    const Index n = a.order();
    const Index leaf_size = plan.leaf_size;
    const double leaf_bytes = batches_leaves_ ? 0 : dense_bytes(std::min(n, leaf_size), 1);
    context.reserve_memory(merge_bytes(n, kColumns) + leaf_bytes, text("method arrowhead at order ", n));
    blocks_.reserve(Index{1} << balanced_levels(n, leaf_size));
    blocks_.emplace_back().size = n;
    for (Index b = 0; b < std::ssize(blocks_); ++b) {
      if (blocks_[b].size > leaf_size) divide(b);
      seconds_ += seconds_at(blocks_[b]);
    }
    tolerance_ = Tolerance::for_updates(context.options(), norm > 0 ? norm : 1, n, balanced_levels(n, leaf_size));
    spectra_.resize(blocks_.size());
    ends_ = Matrix<double>::uninitialized(kColumns, n);
  }

  Solution solve() {
    context_.begin_stage("solving", seconds_);
    if (batches_leaves_) solve_leaves_in_batches();
    walk_blocks(blocks_, context_.threads(), seconds_, {}, [this](Index b, Crew crew) {
      if (blocks_[b].left < 0 && batches_leaves_) return;
      if (b == 0) enter_top(workers_);
      blocks_[b].left < 0 ? solve_densely(b, crew) : join(b, crew);
      if (b > 0) deflate_globally(b);
      context_.advance(seconds_at(blocks_[b]));
    });
    Spectrum spectrum = with_settled(std::move(spectra_[0]));
    const Statistics statistics = summarise(workers_, spectrum, Method::kArrowhead);
    workers_.clear();
    return make_solution(std::move(spectrum), 0, std::move(blocks_), statistics, request_);
  }

 private:
  // What ends_ holds for each slot: its eigenvector's entries in the first and last row of its block, and its entry in
  // the arrowhead's border. After global deflation a slot has no border entry, and kBorder keeps its eigenvalue.
  enum Column : Index { kFirstRow, kLastRow, kBorder, kColumns };

  // The estimated time of a block.
  double seconds_at(const Block& block) const {
    if (block.left >= 0) return merge_seconds({block.size, 1, kCarriedRows}, kParts<double>);
    return tridiagonal_leaf_seconds(block.size, batches_leaves_, kMachine);
  }
  // T(i + 1, i), or 0 outside the matrix.
  double coupling(Index i) const { return i >= 0 && i + 1 < a_.order() ? a_.entry(i + 1, i) : 0; }

  void divide(Index b) {
    const Index begin = blocks_[b].begin;
    const Index size = blocks_[b].size;
    blocks_[b].left = std::ssize(blocks_);
    blocks_[b].right = blocks_[b].left + 1;
    blocks_.push_back({.begin = begin, .size = size / 2});
    blocks_.push_back({.begin = begin + size / 2 + 1, .size = size - size / 2 - 1});
  }

  void solve_densely(Index b, Crew crew) {
    Block& block = blocks_[b];
    Matrix<double> entries(block.size, block.size);
    Matrix<double> ends(block.size, 2);
    for (Index i = 0; i < block.size; ++i) {
      entries(i, i) = a_.entry(block.begin + i, block.begin + i);
      if (i + 1 < block.size) entries(i + 1, i) = coupling(block.begin + i);
    }
    if (block.size > 0) ends(0, kFirstRow) = ends(block.size - 1, kLastRow) = 1;
    Solved<double> solved = solve_leaf(workers_[crew.worker], std::move(entries), ends, block.inner);
    copy(solved.carried.view(), ends_.view().block(0, block.begin, 2, block.size));
    spectra_[b] = std::move(solved.spectrum);
  }

  void solve_leaves_in_batches() {
    std::vector<Index> leaves;
    for (Index b = 0; b < std::ssize(blocks_); ++b) {
      if (blocks_[b].left < 0) leaves.push_back(b);
    }
    const int threads = seconds_ < kSerialSeconds ? 1 : context_.threads();
    parallel_ranges(threads, std::ssize(leaves), kBatchLeaves, [&](Index begin, Index end, int worker) {
      solve_batch(std::span(leaves).subspan(begin, end - begin), workers_[worker]);
    });
  }

  void solve_batch(std::span<const Index> leaves, Worker& worker) {
    const Stopwatch watch;
    std::array<Buffer<double>, kBatchLeaves> values;
    std::array<Matrix<double>, kBatchLeaves> vectors;
    std::array<BatchedLeaf, kBatchLeaves> batch;
    for (Index k = 0; k < std::ssize(leaves); ++k) {
      const Block& block = blocks_[leaves[k]];
      values[k].resize(block.size);
      if (request_.vectors) vectors[k] = Matrix<double>::uninitialized(block.size, block.size, worker.store.pool());
      batch[k] = {a_.lower.view().col_range(block.begin, block.size), values[k].data(),
                  ends_.view().block(kFirstRow, block.begin, 2, block.size), vectors[k].view()};
    }
    solve_leaf_batch(std::span(batch).first(leaves.size()), worker.scratch);
    for (Index k = 0; k < std::ssize(leaves); ++k) {
      if (!vectors[k].empty()) worker.store.keep<DenseFactor<double>>(blocks_[leaves[k]].inner, std::move(vectors[k]));
      spectra_[leaves[k]] = sorted_spectrum(std::move(values[k]));
      worker.tally.note_norm(largest_magnitude(spectra_[leaves[k]].values));
      deflate_globally(leaves[k]);
      context_.advance(seconds_at(blocks_[leaves[k]]));
    }
    worker.tally.seconds_leaves += watch.seconds();
  }

  // Forms the arrowhead matrix of a block from its solved children, and solves it.
  void join(Index b, Crew crew) {
    Block& block = blocks_[b];
    const Stopwatch watch;
    const Index middle = blocks_[block.left].size;
    const View<double> ends = ends_.view().col_range(block.begin, block.size);
    const auto take_border = [&](Index child, Index base, Column facing, double entry) {
      for (const Slot slot : spectra_[child].slots) {
        ends(kBorder, base + slot) = entry * std::exchange(ends(facing, base + slot), 0);
      }
    };
    take_border(block.left, 0, kLastRow, coupling(block.begin + middle - 1));
    take_border(block.right, middle + 1, kFirstRow, coupling(block.begin + middle));
    ends(kFirstRow, middle) = ends(kLastRow, middle) = 0;
    spectra_[b] = merged(run_of(spectra_[block.left]), run_of(spectra_[block.right], middle + 1), crew.threads);
    spectra_[block.left] = Spectrum();
    spectra_[block.right] = Spectrum();
    workers_[crew.worker].tally.seconds_divide += watch.seconds() * threads_charged(crew.threads);

    // The first and last row of the whole matrix border no removed row, so they need not be carried.
    const Index first = block.begin > 0 ? kFirstRow : kLastRow;
    const Index end = block.begin + block.size < a_.order() ? kBorder : kLastRow;
    const Tip tip{a_.entry(block.begin + middle, block.begin + middle), static_cast<Slot>(middle)};
    add_border(workers_[crew.worker], spectra_[b], &ends(kBorder, 0), kColumns, tip, block.size,
               {&ends(first, 0), end - first, kColumns}, tolerance_, crew.threads, block.inner);
  }

  // Gu and Eisenstat, Section 4.3: an eigenvector that is negligible at both ends of its block is one of the whole
  // matrix, and takes no part in any later step.
  void deflate_globally(Index b) {
    const Block& block = blocks_[b];
    Spectrum& spectrum = spectra_[b];
    const double before = coupling(block.begin - 1);
    const double after = coupling(block.begin + block.size - 1);
    const double limit = std::min(abs2(tolerance_.entry), abs2(tolerance_.total) / static_cast<double>(block.size));
    Index kept = 0;
    for (Index i = 0; i < spectrum.size(); ++i) {
      double* ends = &ends_(0, block.begin + spectrum.slots[i]);
      if (abs2(before * ends[kFirstRow]) + abs2(after * ends[kLastRow]) <= limit) {
        ends[kBorder] = spectrum.values[i];
      } else {
        spectrum.values[kept] = spectrum.values[i];
        spectrum.slots[kept++] = spectrum.slots[i];
      }
    }
    spectrum.values.resize(kept);
    spectrum.slots.resize(kept);
  }

  // The root's spectrum, with the eigenvalues that global deflation set aside put back.
  Spectrum with_settled(Spectrum top) const {
    if (top.size() == a_.order()) return top;
    std::vector<bool> is_in_top(a_.order());
    for (const Slot slot : top.slots) is_in_top[slot] = true;
    Spectrum settled;
    for (Slot slot = 0; slot < a_.order(); ++slot) {
      if (is_in_top[slot]) continue;
      settled.values.push_back(ends_(kBorder, slot));
      settled.slots.push_back(slot);
    }
    sort_pairs(settled.values.data(), settled.slots.data(), settled.size());
    return merged(run_of(top), run_of(settled), context_.threads());
  }

  const Band<double>& a_;
  const Request& request_;
  Context& context_;
  std::vector<Worker> workers_;
  Tolerance tolerance_;
  BlockTree blocks_;
  Buffer<Spectrum> spectra_;
  Matrix<double> ends_;
  bool batches_leaves_;
  double seconds_ = 0;
};

// A matrix that is an arrowhead already needs one step (Gu and Eisenstat, Section 3).
Solution solve_directly(const Arrowhead& a, double norm, const Request& request, Context& context) {
  const Index n = a.order();
  context.reserve_memory(merge_bytes(n, 0), text("method arrowhead at order ", n));
  context.begin_stage("solving", 1);
  std::vector<Worker> workers;
  workers.emplace_back(context, request.vectors, n);
  enter_top(workers);
  BlockTree blocks(1);
  blocks[0].size = n;
  Spectrum spectrum;
  if (n > 0) {
    spectrum = sorted_spectrum({a.diagonal.begin(), a.diagonal.end() - 1});
    add_border(workers[0], spectrum, a.border.data(), 1, {a.diagonal.back(), static_cast<Slot>(n - 1)}, n, {},
               Tolerance::for_updates(context.options(), norm > 0 ? norm : 1, n, 1), context.threads(),
               blocks[0].inner);
  }
  const Statistics statistics = summarise(workers, spectrum, Method::kArrowhead);
  return make_solution(std::move(spectrum), 0, std::move(blocks), statistics, request);
}

Index largest_batched_leaf(const Job& job) { return job.vectors ? kLargestKeptLeaf : kLargestBatchedLeaf; }

// Leaves are as large as a batch takes them, as long as they fill one.
Index leaf_size_of(const Job& job) {
  // A block needs three rows to be divided.
  const Index usual = std::max<Index>(2, leaf_size_for(1, job.options));
  if (job.options.leaf_size > 0) return usual;
  return std::clamp(ceil_div(job.order, kBatchLeaves), usual, largest_batched_leaf(job));
}

std::optional<Plan> plan_arrowhead(const Job& job) {
  if (!job.is_tridiagonal() && !job.is_arrowhead) return std::nullopt;
  const Machine& machine = *job.machine;
  const Index leaf_size = leaf_size_of(job);
  Outline outline{.merges = {{{job.order, 1}}}, .leaves = {}};
  if (!job.is_arrowhead) {
    Options dividing;
    dividing.leaf_size = leaf_size;
    outline = balanced_outline(job.order, std::array{Index{1}}, kCarriedRows, dividing);
    for (std::size_t depth = 0; depth < std::min(outline.merges.size(), job.outline.merges.size()); ++depth)
      outline.merges[depth].survival = job.outline.merges[depth].survival;
  }
  const bool batches = !job.is_arrowhead && leaf_size < job.order && leaf_size <= largest_batched_leaf(job);
  TreePrice price = price_of(outline, 1, job.tol(), machine);
  price.merge_seconds *= machine.arrowhead_share;
  for (const Outline::Leaves& leaves : outline.leaves)
    price.leaf_seconds = leaves.count * tridiagonal_leaf_seconds(leaves.size, batches, machine);
  Plan plan = tree_plan(job, Method::kArrowhead, outline, price, "arrowhead matrices");
  plan.leaf_size = leaf_size;
  plan.batches_leaves = batches;
  return plan;
}

Solution run_arrowhead(const Task& task, const Plan& plan) {
  const Form<double>& form = *std::get<FormPtr<double>>(task.a.form);
  if (const Arrowhead* a = form.arrowhead()) return solve_directly(*a, task.a.norm, task.request, task.context);
  return TridiagonalArrowhead(*form.band(), task.a.norm, plan, task.request, task.context).solve();
}

}  // namespace

constinit const Solver kArrowheadSolver{
    Method::kArrowhead, plan_arrowhead, run_arrowhead, is_worth_a_tree,
    "method arrowhead needs a tridiagonal or an arrowhead matrix; use method superdc, or auto, for this one"};

}  // namespace sdc
