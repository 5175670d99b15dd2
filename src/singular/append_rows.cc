// Method superdc for the SVD. Going up the tree, each node has the SVD of its rows that lie wholly inside it, and a few
// pending rows that reach outside (reaching_rows.h). A merge joins its children's singular values d, with 0 for a
// column that has no row yet, and appends each row z^H that now lies inside:
//
//   [diag(d); z^H V] = E diag(d') F^H,   U <- U E,   V <- V F.
//
// A node carries (solver/solved.h) its column basis, through which other rows see it, and then the inner parts of its
// pending rows. So no V is applied on the way, and singular values alone need no stored factors.
#include <numeric>

#include "dense/concatenate.h"
#include "dense/factorizations.h"
#include "dense/small_svd.h"
#include "dense/svd_cost.h"
#include "eigmat/column_factors.h"
#include "eigmat/recovered_rows.h"
#include "eigmat/source_band.h"
#include "eigmat/walk.h"
#include "general/compressed_form.h"
#include "general/row_outline.h"
#include "matrix/band_form.h"
#include "runtime/error.h"
#include "singular/reaching_rows.h"
#include "singular/svd_methods.h"
#include "solver/merge.h"
#include "solver/plan/memory.h"
#include "solver/tree_plan.h"

namespace sdc {
namespace {

// As svd_small, for any size.
template <class T>
void decompose_leaf(Matrix<T> a, double* values, View<T> left, View<T> right) {
  if (std::max(a.rows(), a.cols()) <= kSmallSvdOrder) return svd_small(a.view(), values, left, right);
  const Svd<T> found = svd(std::move(a), Vectors::kFull);
  std::ranges::copy(found.values, values);
  gemm<T>(1, Matrix<T>(left), Op::kNone, found.u, Op::kNone, 0, left);
  gemm<T>(1, Matrix<T>(right), Op::kNone, found.v, Op::kNone, 0, right);
}

template <class T>
class RowAppender {
 public:
  RowAppender(const TreeForm<T>& a, const SvdTask& task)
      : a_(a),
        context_(task.context),
        vectors_(task.vectors),
        tree_(cut_tree(a, context_.options()).nodes),
        workers_(make_workers(context_, vectors_, a.cols())),
        states_(tree_.size()),
        left_of_(vectors_ ? a.cols() : 0) {
    const Index updates = lay_out_blocks();
    tolerance_ = Tolerance::for_updates(context_.options(), task.a.norm > 0 ? task.a.norm : 1, a.rows(), updates);
  }

  SvdSolution solve() {
    context_.begin_stage("solving", seconds_);
    walk_blocks(blocks_[0], context_.threads(), seconds_, {}, [this](Index b, Crew crew) {
      states_[b] = std::make_unique<State>();
      tree_[b].left < 0 ? solve_leaf(b, workers_[crew.worker]) : merge(b, crew);
    });
    Spectrum spectrum = std::move(states_[0]->solved.spectrum);
    SvdSolution solution{.values = {}, .sides = {}, .statistics = summarise(workers_, spectrum, Method::kSuperDc)};
    solution.statistics.divisions = as_real(count_divisions(blocks_[0]));
    workers_.clear();
    std::ranges::reverse(spectrum.values);
    std::ranges::reverse(spectrum.slots);
    if (vectors_) {
      solution.sides[0] = side_of(spectrum.values, std::move(blocks_[0]), left_slots(spectrum));
      solution.sides[1] = side_of(spectrum.values, std::move(blocks_[1]), std::move(spectrum.slots));
    }
    solution.values = std::move(spectrum.values);
    return solution;
  }

 private:
  struct State {
    Solved<T> solved;
    // The left slot of each pending row, and their O.
    std::vector<Slot> pending;
    Matrix<T> outside;
  };

  // The estimated time of a block, for reporting progress and choosing threads.
  double seconds_at(Index b) const {
    if (tree_[b].left < 0) return leaf_svd_seconds((blocks_[0][b].size + blocks_[1][b].size) / 2, kParts<T>, kMachine);
    return merge_seconds({blocks_[1][b].size, tree_[b].appended, tree_[b].kept}, kParts<T>);
  }

  // Returns the most rows that are appended on a path from a leaf to the root.
  Index lay_out_blocks() {
    Buffer<Index> appended_above(tree_.size(), 0);
    Index widest = 0;
    Index largest_leaf = 0;
    for (BlockTree& blocks : blocks_) blocks.reserve(tree_.size());
    for (Index b = 0; b < std::ssize(tree_); ++b) {
      const RowTree::Node& at = tree_[b];
      for (const Index side : {0, 1}) {
        const TreeNode& own = a_.tree(side)[at.node];
        blocks_[side].push_back({own.begin, own.size, at.left, at.left < 0 ? -1 : at.left + 1});
      }
      seconds_ += seconds_at(b);
      if (at.left < 0) {
        largest_leaf = std::max({largest_leaf, blocks_[0][b].size, blocks_[1][b].size});
      } else {
        appended_above[at.left] = appended_above[at.left + 1] = appended_above[b] + at.appended;
        widest = std::max(widest, blocks_[1][b].size * (at.appended + at.kept));
      }
    }
    // A leaf's SVD holds as much as an eigenproblem of twice its order.
    context_.reserve_memory(tree_work_bytes(a_.cols(), kParts<T>, widest, 2 * largest_leaf, context_.threads()),
                            text("the SVD of a ", a_.rows(), "-by-", a_.cols(), " matrix of rank ", a_.rank()));
    return std::ranges::max(appended_above);
  }

  // The pending rows take the first left slots, and the left vectors those that follow.
  void solve_leaf(Index b, Worker& worker) {
    const Stopwatch watch;
    const Index rows = blocks_[0][b].size;
    const Index cols = blocks_[1][b].size;
    auto block = Matrix<T>::uninitialized(rows, cols);
    const auto [row_basis, column_basis] = a_.expand(tree_[b].node, block.view());
    ReachingRows<T> reaching(row_basis);
    const Index pending = reaching.pending();
    const Matrix<T> adjoints = reaching.rearranged(adjoint<T>(block));
    Matrix<T> left = reaching.rearranged(vectors_ ? Matrix<T>::identity(rows) : Matrix<T>(0, rows));
    // V, if it is kept, and under it the adjoints of the vectors to be carried.
    const Index kept = vectors_ ? cols : 0;
    const Index width = column_basis.cols() + pending;
    Matrix<T> right(kept + width, cols);
    for (Index j = 0; j < kept; ++j) right(j, j) = 1;
    copy_adjoint<T>(column_basis, right.view().row_range(kept, column_basis.cols()));
    copy_adjoint<T>(adjoints.view().col_range(0, pending), right.view().row_range(kept + width - pending, pending));
    Buffer<double> values(cols, 0);
    decompose_leaf(adjoint<T>(adjoints.view().col_range(pending, rows - pending)), values.data(),
                   left.view().col_range(pending, rows - pending), right.view());

    State& state = *states_[b];
    state.solved = {sorted_spectrum(std::move(values)), Matrix<T>(right.view().row_range(kept, width)), width};
    conjugate_entries(state.solved.carried.view());
    state.pending.resize(pending);
    std::iota(state.pending.begin(), state.pending.end(), 0);
    state.outside = reaching.take_outside();
    worker.tally.note_norm(largest_magnitude(state.solved.spectrum.values));
    for (Index k = 0; k < kept; ++k)
      left_of_[blocks_[1][b].begin + k] =
          pending + k < rows ? static_cast<Slot>(blocks_[0][b].begin + pending + k) : kNoSlot;
    const auto keep = [&](Index side, View<const T> entries) {
      if (!entries.empty())
        worker.store.keep<DenseFactor<T>>(blocks_[side][b].inner, Matrix<T>(entries, worker.store.pool()));
    };
    if (cols > 0 || pending > 0) keep(0, left);
    keep(1, right.view().row_range(0, kept));
    worker.tally.seconds_leaves += watch.seconds();
    context_.advance(seconds_at(b));
  }

  void merge(Index b, Crew crew) {
    const Stopwatch watch;
    Worker& worker = workers_[crew.worker];
    if (b == 0) enter_top(workers_);
    const std::vector<Slot> inside = join_children(b, worker, crew.threads);
    worker.tally.seconds_divide += watch.seconds() * threads_charged(crew.threads);
    Block& rows = blocks_[0][b];
    Block& cols = blocks_[1][b];
    const LeftSide left{{vectors_ ? left_of_.data() + cols.begin : nullptr, rows.begin, rows.size}, rows.inner};
    const double step = seconds_at(b) / as_real(std::ssize(inside) + 1);
    for (auto row = inside.rbegin(); row != inside.rend(); ++row) {
      context_.advance(step);
      append_row(worker, states_[b]->solved, *row, tolerance_, crew.threads, cols.inner, left);
    }
    context_.advance(step);
  }

  // Sets the block's state from its children's. After its own pending rows it carries those that now lie inside, whose
  // left slots it returns.
  std::vector<Slot> join_children(Index b, Worker& worker, int threads) {
    const Index first = tree_[b].left;
    const std::array<std::unique_ptr<State>, 2> children{std::move(states_[first]), std::move(states_[first + 1])};
    const auto passed_on = [&](Index c) {
      return product<T>(children[c]->outside, a_.transfer(0, tree_[first + c].node));
    };
    ReachingRows<T> reaching(stacked<T>(passed_on(0), passed_on(1)));
    const Index offered = std::ssize(reaching.order());
    const Index from_first = std::ssize(children[0]->pending);
    std::vector<Slot> slots(offered);
    std::ranges::transform(reaching.order(), slots.begin(), [&](Index k) {
      return k < from_first ? children[0]->pending[k]
                            : static_cast<Slot>(blocks_[0][first].size + children[1]->pending[k - from_first]);
    });
    if (const Matrix<T>& turn = reaching.turn(); vectors_ && !turn.empty()) {
      worker.store.keep<TurnFactor<T>>(blocks_[0][b].inner,
                                       Buffer<Slot>(slots.begin(), slots.begin() + turn.rows(), worker.store.pool()),
                                       Matrix<T>(turn, worker.store.pool()));
    }

    State& state = *states_[b];
    const Index width = a_.basis_rank(1, tree_[b].node) + offered;
    const Index split = blocks_[1][first].size;
    state.solved = {merged(run_of(children[0]->solved.spectrum), run_of(children[1]->solved.spectrum, split), threads),
                    Matrix<T>::uninitialized(width, blocks_[1][b].size), width};
    for (const Index c : {0, 1}) {
      const Matrix<T> map =
          side_by_side<T>(stacked<T>(a_.transfer(1, tree_[first + c].node),
                                     Matrix<T>(std::ssize(children[c]->pending), width - offered)),
                          reaching.rearranged(rows_in_terms_of(c, b, *children[c], *children[1 - c])));
      carry_over<T>(children[c]->solved, map,
                    state.solved.carried.view().col_range(c * split, blocks_[1][first + c].size), threads);
    }
    state.pending.assign(slots.begin(), slots.begin() + reaching.pending());
    slots.erase(slots.begin(), slots.begin() + reaching.pending());
    state.outside = reaching.take_outside();
    return slots;
  }

  // The parts that both children's pending rows have in child c of block b, as combinations of what it carries.
  Matrix<T> rows_in_terms_of(Index c, Index b, const State& own, const State& sibling) const {
    const Index count = std::ssize(own.pending);
    const Index others = std::ssize(sibling.pending);
    const Index basis = own.solved.width - count;
    Matrix<T> weights(own.solved.width, count + others);
    for (Index k = 0; k < count; ++k) weights(basis + k, c * others + k) = 1;
    gemm<T>(1, a_.coupling(1 - c, tree_[b].node), c == 0 ? Op::kNone : Op::kAdjoint, sibling.outside, Op::kAdjoint, 0,
            weights.view().block(0, (1 - c) * count, basis, others));
    return weights;
  }

  // For descending values. Those that are 0 take any left vectors that no other has.
  Buffer<Slot> left_slots(const Spectrum& spectrum) const {
    Buffer<Slot> slots(spectrum.size());
    std::vector<bool> is_taken(a_.rows());
    Index k = 0;
    for (; k < spectrum.size() && spectrum.values[k] > 0; ++k) is_taken[slots[k] = left_of_[spectrum.slots[k]]] = true;
    for (Slot free = 0; k < spectrum.size(); ++free) {
      if (!is_taken[free]) slots[k++] = free;
    }
    return slots;
  }

  const TreeForm<T>& a_;
  Context& context_;
  const bool vectors_;
  const Buffer<RowTree::Node> tree_;
  std::vector<Worker> workers_;
  // Those of U and of V, in the order of tree_.
  std::array<BlockTree, 2> blocks_;
  Buffer<std::unique_ptr<State>> states_;
  // The pairing of the whole matrix, by column.
  Buffer<Slot> left_of_;
  Tolerance tolerance_;
  double seconds_ = 0;
};

// Most rows of U and V follow from a few where A A^H and A^H A are narrow bands (eigmat/recovered_rows.h). That divides
// only by gaps of a good part of their norm, so the squaring loses nothing.
template <class T>
void keep_gram_band(const GeneralForm<T>& form, Index side, double norm, Decomposition& q) {
  const Index width = form.gram_width(side).value_or(0);
  if (width == 0 || width > 4 * form.rank() || 16 * width > q.order || q.order < kLeastRecoveredOrder) return;
  Matrix<T> band = form.gram_band(side);
  std::transform(band.data(), band.data() + band.rows() * band.cols(), band.data(), std::negate());
  StructuredMatrix negated;
  negated.form = std::make_shared<const BandForm<T>>(std::move(band), q.order);
  negated.norm = norm * norm;
  q.band = std::make_shared<const SourceBand>(std::move(negated));
  q.statistics.half_bandwidth = as_real(width);
}

std::optional<SvdPlan> plan_appending(const SvdJob& job) {
  // A root of U adds only its two rows to the bytes of V's, and a leaf as much again.
  constexpr double kBytesOverV = 1.4;
  if (job.options.method == Method::kAuto && job.outline.merges.empty()) return std::nullopt;
  const Outline outline = job.has_tree ? job.outline : Outline{.merges = {}, .leaves = {{job.order}}};
  const TreePrice price = price_of_rows(outline, job.parts, job.tol(), *job.machine);
  SvdPlan plan{tree_plan(job, Method::kSuperDc, outline, price, "appended rows")};
  if (job.vectors) plan.steps.bytes *= kBytesOverV;
  plan.forming_seconds *= 1 + as_real(job.rows) / as_real(std::max<Index>(job.order, 1));
  return plan;
}

SvdSolution run_appending(const SvdTask& task, const SvdPlan& /*plan*/) {
  return task.a.visit([&]<class T>(const GeneralForm<T>& form) {
    std::shared_ptr<const TreeForm<T>> made;
    if (form.tree_form() == nullptr)
      made = compressed(static_cast<const AllEntries<T>&>(form), task.a.norm, task.context);
    SvdSolution solution = RowAppender<T>(made != nullptr ? *made : *form.tree_form(), task).solve();
    const bool is_exact = task.context.tol() == 0 && task.context.options().deflation_tol.value_or(0) == 0;
    for (Index side = 0; side < 2 && task.vectors && is_exact; ++side)
      keep_gram_band(form, side, task.a.norm, solution.sides[side].q);
    return solution;
  });
}

}  // namespace

constinit const SvdSolver kAppendingSvd{plan_appending, run_appending};

}  // namespace sdc
