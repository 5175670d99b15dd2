// The nodes are visited children first, and each block column is cut to its leading right singular vectors.
// What the nodes drop lies in mutually orthogonal spaces, so the error is at most twice the root of the sum of the
// squares of their thresholds.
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
  BlockSweep(const BlockSource<T>& a, Survey& survey, Index leaf_size, const RankPolicy& policy, double work,
             Context& context)
      : a_(a),
        survey_(survey),
        generators_(Tree::balanced(a.n, leaf_size)),
        levels_(std::ssize(generators_.tree().levels()) - 1),
        policy_(policy),
        work_per_row_(work / static_cast<double>(std::max<Index>(a.n, 1))),
        context_(context) {}

  // False if the policy gave up. The tree is balanced, so the recursion is shallow.
  bool visit(Index i) {
    const TreeNode& at = generators_.tree()[i];
    if (!at.is_leaf() && !(visit(at.left) && visit(at.right))) return false;
    Finished node = at.is_leaf() ? leaf_column(i) : merged_column(i);
    Matrix<T> basis = cut(node.column, at.size);
    generators_[i].rank = basis.cols();
    if (at.is_leaf()) {
      generators_[i].u = std::move(basis);
      context_.advance(work_per_row_ * static_cast<double>(at.size));
    } else {
      const Index split = generators_[at.left].rank;
      generators_[at.left].r = Matrix<T>(basis.view().row_range(0, split));
      generators_[at.right].r = Matrix<T>(basis.view().row_range(split, basis.rows() - split));
    }
    finished_.push_back(std::move(node));
    return !policy_.gives_up_at(generators_[i].rank);
  }

  Generators<T> take() { return std::move(generators_); }

 private:
  // A node's block column without its diagonal block, times its basis. The rows above the node come first, in the
  // bases of the finished nodes before it. Then come the rows below it, as far as the band reaches.
  struct Finished {
    Matrix<T> column;
    Index above;
    Index end;

    // Those of the rows first .. first+count-1 of the matrix that are within the band.
    View<const T> below(Index first, Index count) const {
      const Index start = above + first - end;
      return column.view().row_range(start, std::clamp<Index>(column.rows() - start, 0, count));
    }
  };

  Index rows_below(const TreeNode& at) const { return std::min(a_.n - at.end(), survey_.half_bandwidth); }

  Finished leaf_column(Index i) {
    const TreeNode& at = generators_.tree()[i];
    Index above = 0;
    for (const Finished& before : finished_) above += before.column.cols();
    const Index rows = above + rows_below(at);
    context_.require_memory(static_cast<double>(2 * (rows + a_.n)) * static_cast<double>(at.size) * sizeof(T),
                            "compression");
    generators_[i].d = read_diagonal_block(a_, survey_.exponent, at.begin, at.size, context_);
    Finished leaf{Matrix<T>(rows, at.size), above, at.end()};
    Index row = 0;
    for (const Finished& before : finished_) {
      const Matrix<T> coupling = adjoint<T>(before.below(at.begin, at.size));
      copy(coupling.view(), leaf.column.view().block(row, 0, coupling.rows(), coupling.cols()));
      row += coupling.rows();
    }
    for (Index first = 0; first < rows_below(at); first += kRowsPerTask) {
      read_scaled(a_, survey_.exponent, at.end() + first, at.begin,
                  leaf.column.view().row_range(above + first, std::min(kRowsPerTask, rows_below(at) - first)));
      context_.advance();
    }
    return leaf;
  }

  Finished merged_column(Index i) {
    const TreeNode& at = generators_.tree()[i];
    const Finished right = std::move(finished_.back());
    finished_.pop_back();
    const Finished left = std::move(finished_.back());
    finished_.pop_back();
    const Index split = left.column.cols();
    context_.check_rank(std::min(split, right.column.cols()));
    generators_[i].b = Matrix<T>(right.column.view().row_range(left.above, split));
    Finished parent{Matrix<T>(left.above + rows_below(at), split + right.column.cols()), left.above, at.end()};
    Index col = 0;
    for (const Finished* child : {&left, &right}) {
      const View<T> part = parent.column.view().col_range(col, child->column.cols());
      const View<const T> below = child->below(at.end(), rows_below(at));
      copy(child->column.view().row_range(0, left.above), part.row_range(0, left.above));
      copy(below, part.row_range(left.above, below.rows));
      col += part.cols;
    }
    return parent;
  }

  // Returns the basis, and multiplies the column by it.
  Matrix<T> cut(Matrix<T>& column, Index node_size) {
    if (column.empty()) {
      Matrix<T> none(column.cols(), 0);
      column = Matrix<T>(column.rows(), 0);
      return none;
    }
    const double share = std::sqrt(static_cast<double>(node_size) / static_cast<double>(a_.n * levels_)) / 2;
    const double budget_per_norm = share * compression_budget(a_.n, context_.tol(), 1);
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
  Generators<T> generators_;
  // Below the root.
  Index levels_;
  const RankPolicy& policy_;
  double work_per_row_;
  Context& context_;
  // The nodes that are compressed but whose parents are not, from left to right.
  std::vector<Finished> finished_;
};

}  // namespace

template <class T>
std::optional<Generators<T>> compress_blocks(const BlockSource<T>& a, Survey& survey, Index leaf_size,
                                             const RankPolicy& policy, double work, Context& context) {
  BlockSweep<T> sweep(a, survey, leaf_size, policy, work, context);
  if (!sweep.visit(0)) return std::nullopt;
  return sweep.take();
}

template std::optional<Generators<double>> compress_blocks(const BlockSource<double>&, Survey&, Index,
                                                           const RankPolicy&, double, Context&);
template std::optional<Generators<Complex>> compress_blocks(const BlockSource<Complex>&, Survey&, Index,
                                                            const RankPolicy&, double, Context&);

}  // namespace sdc
