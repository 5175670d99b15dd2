// Method superdc (Ou and Xia, Sections 2, 3 and 4.4). For a node p of the HSS tree with children i and j:
//
//   dividing    D_p = diag(D_i, D_j) + Z Z^H                                      (2.4)
//   conquering  diag(W_i, W_j) + Y Y^H = F W_p F^H,  Y = diag(Q_i, Q_j)^H Z       (2.8), (2.9)
//               Q_p = diag(Q_i, Q_j) F                                            (2.10)
//
// D = Q W Q^H is a node's diagonal block after its ancestors' corrections, and F is a product of one factor for each
// column of Z. Dividing runs down the tree and conquering back up.
//
// Unlike the paper, no Q is applied to find Y. The parts of Z lie in the spans of the HSS bases U_i and U_j, so each
// node carries Q^H U (solved.h) and hands it to its parent. Eigenvalues alone therefore need no stored Q.
#include "divide/divide.h"
#include "eigmat/walk.h"
#include "runtime/error.h"
#include "runtime/threads.h"
#include "solver/leaf.h"
#include "solver/merge.h"
#include "solver/methods.h"
#include "solver/plan/memory.h"
#include "solver/superdc/low_rank.h"
#include "solver/tree_plan.h"

namespace sdc {
namespace {

template <class T>
class SuperDc {
 public:
  SuperDc(const Form<T>& form, double norm, Index leaf_size, const Request& request, Context& context)
      : context_(context),
        request_(request),
        rank_(form.rank()),
        hss_(form.as_hss(leaf_size, context)),
        exponent_(-exponent_of(norm)),
        workers_(make_workers(context, request.vectors, form.order())) {
    const Index updates = choose_blocks();
    tolerance_ =
        Tolerance::for_updates(context.options(), norm > 0 ? std::ldexp(norm, exponent_) : 1, form.order(), updates);
  }

  Solution solve() {
    states_.resize(blocks_.size());
    states_[0] = std::make_unique<State>();
    context_.begin_stage("solving", seconds_);
    walk_blocks(
        blocks_, context_.threads(), seconds_, [this](Index b, Crew crew) { down(b, crew); },
        [this](Index b, Crew crew) { up(b, crew); });
    Spectrum spectrum = std::move(states_[0]->solved.spectrum);
    const Statistics statistics = summarise(workers_, spectrum, Method::kSuperDc);
    workers_.clear();
    states_.clear();
    return make_solution(std::move(spectrum), exponent_, std::move(blocks_), statistics, request_);
  }

 private:
  // What a block holds from its parent's dividing until its parent's conquering.
  struct State {
    // H: the ancestors have subtracted U H U^H from the block.
    Matrix<T> correction;
    Division<T> division;
    Solved<T> solved;
  };

  // The most columns that Z can have at an inner node.
  Index updates_at(Index node) const {
    const TreeNode& at = hss_->tree()[node];
    return std::min({hss_->rank(at.left), hss_->rank(at.right), rank_});
  }
  // The estimated time of a block, for reporting progress and choosing threads.
  double seconds_at(Index b) const {
    const Index size = blocks_[b].size;
    if (blocks_[b].left < 0) return leaf_seconds(size, kParts<T>);
    return merge_seconds({size, updates_at(nodes_[b]), hss_->rank(nodes_[b])}, kParts<T>);
  }

  // Cuts the HSS tree where dense eigensolvers are faster. Returns the most updates on a path from a leaf to the root.
  Index choose_blocks() {
    const Tree& tree = hss_->tree();
    nodes_ = {0};
    Buffer<Index> updates_above{0};
    nodes_.reserve(tree.node_count());
    updates_above.reserve(tree.node_count());
    Index widest = 0;
    Index largest_leaf = 0;
    blocks_.reserve(tree.node_count());
    for (Index b = 0; b < std::ssize(nodes_); ++b) {
      const TreeNode& at = tree[nodes_[b]];
      Block& block = blocks_.emplace_back();
      block.begin = at.begin;
      block.size = at.size;
      if (at.is_leaf() || at.size <= leaf_size_for(updates_at(nodes_[b]), context_.options())) {
        largest_leaf = std::max(largest_leaf, at.size);
      } else {
        const Index updates = updates_at(nodes_[b]);
        block.left = std::ssize(nodes_);
        block.right = block.left + 1;
        nodes_.insert(nodes_.end(), {at.left, at.right});
        updates_above.resize(nodes_.size(), updates_above[b] + updates);
        widest = std::max(widest, at.size * (updates + hss_->rank(nodes_[b])));
      }
      seconds_ += seconds_at(b);
    }
    const Index n = tree.order();
    // Ranks that the plan could only bound are known by now.
    context_.reserve_memory(tree_work_bytes(n, kParts<T>, widest, largest_leaf, context_.threads()),
                            text("method superdc at order ", n, " and rank ", rank_));
    return *std::max_element(updates_above.begin(), updates_above.end());
  }

  // Dividing. Half of the tolerance on an entry is the cut for the coupling's singular values.
  void down(Index b, Crew crew) {
    const Block& block = blocks_[b];
    if (block.left < 0) return;
    const Stopwatch watch;
    State& state = *states_[b];
    state.division = divide(*hss_, exponent_, nodes_[b], state.correction, tolerance_.entry / 2);
    state.correction = {};
    states_[block.left] = std::make_unique<State>(State{std::move(state.division.left_correction), {}, {}});
    states_[block.right] = std::make_unique<State>(State{std::move(state.division.right_correction), {}, {}});
    workers_[crew.worker].tally.note_norm(state.division.coupling_norm);
    workers_[crew.worker].tally.seconds_divide += watch.seconds();
  }

  // Conquering.
  void up(Index b, Crew crew) {
    Block& block = blocks_[b];
    State& state = *states_[b];
    Worker& worker = workers_[crew.worker];
    const Stopwatch watch;
    if (block.left < 0) {
      auto entries = Matrix<T>::uninitialized(block.size, block.size);
      const Matrix<T> basis = corrected_block(*hss_, exponent_, nodes_[b], state.correction, entries.view());
      worker.tally.seconds_divide += watch.seconds();
      state.solved = solve_leaf(worker, std::move(entries), basis, block.inner);
      context_.advance(seconds_at(b));
      return;
    }
    if (b == 0) enter_top(workers_);
    join_children(b, crew.threads);
    worker.tally.seconds_divide += watch.seconds() * threads_charged(crew.threads);
    // The smallest columns of Z come first. They deflate most, which saves most while many vectors are still carried.
    const Index updates = state.division.left_update.cols();
    block.inner.reserve(request_.vectors ? updates : 0);
    const double step = seconds_at(b) / static_cast<double>(updates + 1);
    for (Index k = 0; k < updates; ++k) {
      context_.advance(step);
      add_rank_one(worker, state.solved, 1, tolerance_, crew.threads, block.inner);
    }
    context_.advance(step);
  }

  // Sets the block's spectrum to its children's, and its carried vectors to [U, Z] in their eigenbases.
  void join_children(Index b, int threads) {
    const Block& block = blocks_[b];
    State& state = *states_[b];
    const std::unique_ptr<State> left = std::move(states_[block.left]);
    const std::unique_ptr<State> right = std::move(states_[block.right]);
    const Index split = blocks_[block.left].size;
    const Index rank = hss_->rank(nodes_[b]);
    const Index width = rank + state.division.left_update.cols();
    state.solved = {merged(run_of(left->solved.spectrum), run_of(right->solved.spectrum, split), threads),
                    Matrix<T>::uninitialized(width, block.size), width};
    const auto carry = [&](Index child, const Solved<T>& from, const Matrix<T>& update, Index first) {
      auto map = Matrix<T>::uninitialized(from.width, width);
      copy(hss_->transfer(nodes_[child]).view(), map.view().col_range(0, rank));
      copy(update.view(), map.view().col_range(rank, update.cols()));
      carry_over<T>(from, map, state.solved.carried.view().col_range(first, blocks_[child].size), threads);
    };
    carry(block.left, left->solved, state.division.left_update, 0);
    carry(block.right, right->solved, state.division.right_update, split);
  }

  Context& context_;
  const Request& request_;
  const Index rank_;
  const std::shared_ptr<const Hss<T>> hss_;
  // The solve works on 2^exponent_ times the form, whose norm is about 1.
  const int exponent_;
  std::vector<Worker> workers_;
  Tolerance tolerance_;
  BlockTree blocks_;
  Buffer<Index> nodes_;  // the HSS node of each block
  Buffer<std::unique_ptr<State>> states_;
  double seconds_ = 0;
};

// A diagonal plus a low-rank matrix has the form (2.9) already, so there is nothing to divide.
template <class T>
Solution solve_low_rank(const LowRankSum<T>& a, double norm, const Request& request, Context& context) {
  const int exponent = -exponent_of(norm);
  Buffer<double> diagonal(a.order());
  std::transform(a.diagonal.begin(), a.diagonal.end(), diagonal.begin(), PowerOfTwo(exponent));
  std::vector<double> weights = a.weights;
  std::transform(weights.begin(), weights.end(), weights.begin(), PowerOfTwo(exponent));
  Spectrum spectrum = sorted_spectrum(std::move(diagonal));
  BlockTree blocks(1);
  blocks[0].size = a.order();
  const Statistics statistics =
      add_low_rank(spectrum, a.vectors, weights, std::ldexp(norm, exponent), request.vectors, context, blocks[0].inner);
  return make_solution(std::move(spectrum), exponent, std::move(blocks), statistics, request);
}

std::optional<Plan> plan_superdc(const Job& job) {
  TreePrice price = price_of(job.outline, job.parts, job.tol(), *job.machine);
  for (const Outline::Merges& merges : job.outline.merges) price.merge_seconds += merges.count * job.machine->division;
  Plan plan = tree_plan(job, Method::kSuperDc, job.outline, price, "rank-one updates");
  plan.leaf_size = leaf_size_for(job.rank, job.options);
  // Where the ranks fall with the depth, or to zero between blocks that are not coupled, smaller leaves pay.
  const Index size = job.outline.leaves.empty() ? 0 : job.outline.leaves[0].size;
  if (!job.outline.merges.empty() && size > 0 && 2 * size <= plan.leaf_size) plan.leaf_size = size;
  return plan;
}

Solution run_superdc(const Task& task, const Plan& plan) {
  return task.a.visit([&]<class T>(const Form<T>& form) {
    // Rounding errors are relative to the largest term, even if the terms cancel to a smaller sum.
    if (const LowRankSum<T>* sum = form.low_rank_sum())
      return solve_low_rank(*sum, std::max(task.a.norm, form.largest_term()), task.request, task.context);
    return SuperDc<T>(form, task.a.norm, plan.leaf_size, task.request, task.context).solve();
  });
}

// Method arrowhead does the same with fewer carried vectors, and deflates more.
bool suits_superdc(const Job& job) { return is_worth_a_tree(job) && !job.is_tridiagonal() && !job.is_arrowhead; }

}  // namespace

constinit const Solver kSuperDcSolver{Method::kSuperDc, plan_superdc, run_superdc, suits_superdc};

}  // namespace sdc
