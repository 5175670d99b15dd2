// The nodes are visited children first, and each block column is cut to its leading right singular vectors.
// What the nodes drop lies in mutually orthogonal spaces, so the error is at most twice the root of the sum of the
// squares of their thresholds. Where there are two sides (hss/hss.h), side 0 takes its block columns from A^H.
#include "matrix/compress/compress_blocks.h"

#include "dense/blas.h"
#include "dense/dominant_range.h"
#include "dense/tall_qr.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kRowsPerTask = 1024;

template <class T>
class BlockSweep {
 public:
  BlockSweep(const BlockSource<T>& a, Survey& survey, std::span<const Tree> trees, const RankPolicy& policy,
             double work, Context& context)
      : a_(a),
        survey_(survey),
        sides_(trees.begin(), trees.end()),
        levels_(std::ssize(trees[0].levels()) - 1),
        policy_(policy),
        work_per_row_(work / static_cast<double>(std::max<Index>(a.m, 1))),
        context_(context),
        finished_(trees.size()) {}

  // False if the policy gave up. The tree is balanced, so the recursion is shallow.
  bool visit(Index i) {
    const TreeNode& at = sides_[0].tree()[i];
    if (!at.is_leaf() && !(visit(at.left) && visit(at.right))) return false;
    if (at.is_leaf()) sides_[0][i].d = diagonal_block(i);
    std::vector<Finished> columns(sides_.size());
    for (Index s = 0; s < std::ssize(sides_); ++s) columns[s] = at.is_leaf() ? leaf_column(s, i) : merged_column(s, i);
    for (Index s = 0; s < std::ssize(sides_); ++s) {
      Generators<T>& side = sides_[s];
      if (!at.is_leaf()) finished_[s].resize(finished_[s].size() - 2);
      Matrix<T> basis = cut(columns[s].column, as_real(side.tree()[i].size) / as_real(side.tree().order()));
      side[i].rank = basis.cols();
      if (at.is_leaf()) {
        side[i].u = std::move(basis);
      } else {
        const Index split = side[at.left].rank;
        side[at.left].r = Matrix<T>(basis.view().row_range(0, split));
        side[at.right].r = Matrix<T>(basis.view().row_range(split, basis.rows() - split));
      }
      finished_[s].push_back(std::move(columns[s]));
      if (policy_.gives_up_at(side[i].rank)) return false;
    }
    if (at.is_leaf()) context_.advance(work_per_row_ * static_cast<double>(at.size));
    return true;
  }

  std::vector<Generators<T>> take() { return std::move(sides_); }

 private:
  // A node's block column without its diagonal block, times its basis. The rows above the node come first, in the
  // bases of the finished nodes before it. Then come the rows below it, as far as the band reaches.
  // These rows and bases are the other side's.
  struct Finished {
    Matrix<T> column;
    Index above = 0;
    Index end = 0;

    // Those of the rows first .. first+count-1 of the matrix that are within the band.
    View<const T> below(Index first, Index count) const {
      const Index start = above + first - end;
      return column.view().row_range(start, std::clamp<Index>(column.rows() - start, 0, count));
    }
  };

  const TreeNode& across(Index side, Index i) const { return other_side(sides_, side).tree()[i]; }
  Index rows_below(Index side, Index i) const {
    return std::min(across(side, 0).size - across(side, i).end(), survey_.half_bandwidth);
  }

  Matrix<T> diagonal_block(Index i) const {
    const TreeNode& rows = sides_[0].tree()[i];
    context_.require_memory(as_real(2 * (a_.m + a_.n)) * as_real(rows.size) * sizeof(T), "compression");
    if (sides_.size() == 1) return read_diagonal_block(a_, survey_.exponent, rows.begin, rows.size, context_);
    auto block = Matrix<T>::uninitialized(rows.size, across(0, i).size);
    read_scaled(a_, survey_.exponent, rows.begin, across(0, i).begin, block.view());
    return block;
  }

  Finished leaf_column(Index side, Index i) const {
    const TreeNode& at = sides_[side].tree()[i];
    Index above = 0;
    for (const Finished& before : other_side(finished_, side)) above += before.column.cols();
    Finished leaf{Matrix<T>(above + rows_below(side, i), at.size), above, across(side, i).end()};
    Index row = 0;
    for (const Finished& before : other_side(finished_, side)) {
      const Matrix<T> coupling = adjoint<T>(before.below(at.begin, at.size));
      copy(coupling.view(), leaf.column.view().block(row, 0, coupling.rows(), coupling.cols()));
      row += coupling.rows();
    }
    for (Index first = 0; first < rows_below(side, i); first += kRowsPerTask) {
      const View<T> piece =
          leaf.column.view().row_range(above + first, std::min(kRowsPerTask, rows_below(side, i) - first));
      if (side + 1 == std::ssize(sides_)) {
        read_scaled(a_, survey_.exponent, leaf.end + first, at.begin, piece);
      } else {
        auto rows = Matrix<T>::uninitialized(piece.cols, piece.rows);
        read_scaled(a_, survey_.exponent, at.begin, leaf.end + first, rows.view());
        copy_adjoint<T>(rows, piece);
      }
      context_.advance();
    }
    return leaf;
  }

  // On the way it finds the other side's coupling.
  Finished merged_column(Index side, Index i) {
    const Finished& left = finished_[side].end()[-2];
    const Finished& right = finished_[side].back();
    Generators<T>& other = other_side(sides_, side);
    other[i].b = Matrix<T>(right.column.view().row_range(left.above, other[across(side, i).left].rank));
    context_.check_rank(std::min(other[i].b.rows(), other[i].b.cols()));
    Finished parent{Matrix<T>(left.above + rows_below(side, i), left.column.cols() + right.column.cols()), left.above,
                    across(side, i).end()};
    Index col = 0;
    for (const Finished* child : {&left, &right}) {
      const View<T> part = parent.column.view().col_range(col, child->column.cols());
      const View<const T> below = child->below(parent.end, rows_below(side, i));
      copy(child->column.view().row_range(0, left.above), part.row_range(0, left.above));
      copy(below, part.row_range(left.above, below.rows));
      col += part.cols;
    }
    return parent;
  }

  // Returns the basis, and multiplies the column by it. The node has that share of its side's rows.
  Matrix<T> cut(Matrix<T>& column, double share_of_rows) {
    if (column.empty()) {
      Matrix<T> none(column.cols(), 0);
      column = Matrix<T>(column.rows(), 0);
      return none;
    }
    const double share = std::sqrt(share_of_rows / as_real(levels_)) / 2;
    const double budget_per_norm = share * compression_budget(a_.m, context_.tol(), 1);
    Range<T> range = dominant_range(adjoint<T>(triangular_factor<T>(column, context_)), budget_per_norm * survey_.norm);
    if (range.rank() > 0) survey_.norm = std::max(survey_.norm, range.values[0]);
    const auto rank = std::ranges::count_if(range.values, [&](double s) { return s > budget_per_norm * survey_.norm; });
    // Nothing is gained by rotating, and rounding errors are saved.
    if (rank == column.cols()) return Matrix<T>::identity(rank);
    Matrix<T> basis(range.basis.view().col_range(0, rank));
    auto narrow = Matrix<T>::uninitialized(column.rows(), rank);
    parallel_ranges(context_.threads(), column.rows(), kRowsPerTask, [&](Index begin, Index end, int) {
      gemm<T>(1, column.view().row_range(begin, end - begin), Op::kNone, basis, Op::kNone, 0,
              narrow.view().row_range(begin, end - begin));
      context_.advance();
    });
    column = std::move(narrow);
    return basis;
  }

  const BlockSource<T>& a_;
  Survey& survey_;
  std::vector<Generators<T>> sides_;
  // Below the root.
  Index levels_;
  const RankPolicy& policy_;
  double work_per_row_;
  Context& context_;
  // For each side: the nodes that are compressed but whose parents are not, from left to right.
  std::vector<std::vector<Finished>> finished_;
};

}  // namespace

template <class T>
std::optional<Generators<T>> compress_blocks(const BlockSource<T>& a, Survey& survey, Index leaf_size,
                                             const RankPolicy& policy, double work, Context& context) {
  BlockSweep<T> sweep(a, survey, std::array{Tree::balanced(a.n, leaf_size)}, policy, work, context);
  if (!sweep.visit(0)) return std::nullopt;
  return std::move(sweep.take()[0]);
}

template <class T>
std::vector<Generators<T>> compress_both_sides(const BlockSource<T>& a, Survey& survey, Index leaf_size,
                                               const RankPolicy& policy, double work, Context& context) {
  const auto halves = [](const TreeNode& rows, const TreeNode& cols) {
    return std::pair(rows.size / 2, cols.size / 2);
  };
  BlockSweep<T> sweep(a, survey, paired_trees(a.m, a.n, leaf_size, halves), policy, work, context);
  return sweep.visit(0) ? sweep.take() : std::vector<Generators<T>>();
}

template std::optional<Generators<double>> compress_blocks(const BlockSource<double>&, Survey&, Index,
                                                           const RankPolicy&, double, Context&);
template std::optional<Generators<Complex>> compress_blocks(const BlockSource<Complex>&, Survey&, Index,
                                                            const RankPolicy&, double, Context&);
template std::vector<Generators<double>> compress_both_sides(const BlockSource<double>&, Survey&, Index,
                                                             const RankPolicy&, double, Context&);
template std::vector<Generators<Complex>> compress_both_sides(const BlockSource<Complex>&, Survey&, Index,
                                                              const RankPolicy&, double, Context&);

}  // namespace sdc
