// See neighbours.h. A descent takes vectors through a few levels of the tree. Between descents, each block's skeleton
// waits in the leading columns of its own rows of the result, so only one panel for each thread is held beside that.
#include "eigmat/neighbours.h"

#include <numeric>
#include <utility>

#include "dense/blas.h"
#include "dense/interpolation.h"
#include "dense/sketch.h"
#include "eigmat/walk.h"
#include "runtime/threads.h"
#include "secular/cost.h"

namespace sdc {
namespace {

// Finding a skeleton is cubic in the columns that are taken together.
constexpr Index kMostNeighbours = 256;
// What a skeleton may leave out of a column, for a block with its even share of the column. Less would keep noise.
constexpr double kSkeletonError = 3 * kEps;
// A skeleton is sought in blocks of at least so many rows, where it is expected to keep at most that share.
constexpr Index kLeastThinnedRows = 512;
constexpr double kMostKeptShare = 0.7;
// Seeking it costs about as much as this many factors.
constexpr double kThinningFactors = 0.5;
// A long sum would err by more than kSkeletonError, so a taller block is sketched in two steps.
constexpr Index kMostSketchedRows = 1 << 12;
// Entries that are combined from a skeleton at once, which then stay in the second-level cache.
constexpr Index kCombinedEntries = Index{1} << 15;

Index columns_together(Index count) { return std::min(count, even_width(count, kMostNeighbours)); }

// Where skeletons are sought. It steers the work, and has no part in the ranks that are found.
class Thinning {
 public:
  Thinning(Index order, Index columns, Index couplings)
      : columns_for_each_row_(as_real(columns) / as_real(order)), couplings_(as_real(std::max<Index>(1, couplings))) {}
  Thinning(const Decomposition& eig, Index columns)
      : Thinning(eig.order, columns, std::ssize(eig.blocks->front().inner)) {}

  // The eigenvalues that a block has among the columns', and a polynomial in the eigenvalue for each coupling at each
  // of its ends. The number of its terms is fitted.
  double rank_on(Index rows) const {
    const double inside = columns_for_each_row_ * as_real(rows);
    return inside + 2 * couplings_ * 12.5 * std::pow(inside / couplings_, 0.17);
  }
  // The size of the blocks at which a descent of `vectors` from a block of `rows` ends, or 0 for the whole way.
  Index next_size(Index rows, double vectors) const {
    for (Index size = ceil_div(rows, 4); size >= kLeastThinnedRows; size = ceil_div(size, 2)) {
      if (rank_on(size) <= kMostKeptShare * vectors) return size;
    }
    return 0;
  }

 private:
  double columns_for_each_row_;
  double couplings_;
};

class Neighbours {
 public:
  Neighbours(const Decomposition& eig, const FactoredQ& q, View<double> v, std::span<Scratch> scratch)
      : eig_(eig), blocks_(*eig.blocks), q_(q), v_(v), thinning_(eig, v.cols), scratch_(scratch) {}

  void form(Index first) {
    const Index size = thinning_.next_size(eig_.order, as_real(v_.cols));
    const Index step = even_width(v_.cols, panel_width(eig_.order, kEntriesPanelDoubles));
    for (Index k = 0; k < v_.cols; k += step) {
      const View<double> columns = v_.col_range(k, std::min(step, v_.cols - k));
      Scratch::Frame frame(scratch_[0]);
      const Panel x{frame.take<double>(eig_.order * step), columns.cols, step, false,
                    frame.take<std::uint8_t>(eig_.order)};
      q_.form_columns(&eig_.slots[first + k], size, x, scratch_);
      store_columns<double>(x, columns, threads());
    }
    const std::vector<Index> below = blocks_below(0, size);
    const Matrix<double> identity = Matrix<double>::identity(v_.cols);
    parallel_for(threads(), std::ssize(below), [&](Index i, int worker) {
      descend(below[i], identity, scratch_[worker]);
      checkpoint(as_real(v_.cols * blocks_[below[i]].size) / as_real(eig_.order));
    });
  }

 private:
  int threads() const { return static_cast<int>(scratch_.size()); }

  // The largest blocks of at most `size` rows, from the first row on.
  std::vector<Index> blocks_below(Index root, Index size) const {
    std::vector<Index> below;
    const auto is_larger = [&](Index b) {
      if (blocks_[b].size > 0 && blocks_[b].size <= size) below.push_back(b);
      return blocks_[b].size > size;
    };
    if (size > 0) walk_subtree(blocks_, root, is_larger, [](Index) {});
    std::ranges::sort(below, {}, [&](Index b) { return blocks_[b].begin; });
    return below;
  }

  // The block's rows of all columns are (Q_block skeleton) basis^T.
  void descend(Index b, const Matrix<double>& outer_basis, Scratch& scratch) const {
    const Block& block = blocks_[b];
    const View<double> rows = v_.row_range(block.begin, block.size);
    const Matrix<double> basis = thin(rows, outer_basis);
    const Index vectors = basis.cols();
    if (vectors == 0) return fill(rows, 0);
    const Index size = thinning_.next_size(block.size, as_real(vectors));
    const Index step = even_width(vectors, panel_width(block.size, kEntriesPanelDoubles));
    for (Index k = 0; k < vectors; k += step) {
      const View<double> columns = rows.col_range(k, std::min(step, vectors - k));
      Scratch::Frame frame(scratch);
      const Panel x{frame.take<double>(block.size * step), columns.cols, step};
      load_columns(columns, x);
      q_.descend(b, size, x, scratch);
      store_columns<double>(x, columns, 1);
    }
    Index done = 0;
    for (const Index below : blocks_below(b, size)) {
      combine(rows.row_range(done, blocks_[below].begin - block.begin - done), basis, scratch);
      descend(below, basis, scratch);
      done = blocks_[below].begin - block.begin + blocks_[below].size;
    }
    combine(rows.row_range(done, block.size - done), basis, scratch);
  }

  // Replaces the skeleton in `rows` by its own skeleton, and returns the basis for that.
  Matrix<double> thin(View<double> rows, const Matrix<double>& basis) const {
    const View<double> skeleton = rows.col_range(0, basis.cols());
    const Index height = 2 * round_up(std::max<Index>(skeleton.cols, 32), 8);
    if (rows.rows < height) return basis;
    const Matrix<double> sketch = rows.rows > 2 * kMostSketchedRows
                                      ? sketch_rows(sketch_rows(skeleton, kMostSketchedRows), height)
                                      : sketch_rows(skeleton, height);
    const double tolerance = kSkeletonError * std::sqrt(as_real(rows.rows * skeleton.cols) / as_real(eig_.order));
    const Interpolation found =
        interpolate_columns(sketch, std::vector<double>(skeleton.cols, 1), tolerance, *thread_role.context);
    // In ascending order no column is overwritten before it has moved.
    std::vector<Index> order(found.kept.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index k) { return found.kept[k]; });
    auto sorted = Matrix<double>::uninitialized(skeleton.cols, std::ssize(order));
    for (Index k = 0; k < sorted.cols(); ++k) {
      if (found.kept[order[k]] != k) std::copy_n(skeleton.col(found.kept[order[k]]), rows.rows, skeleton.col(k));
      std::copy_n(&found.basis(0, order[k]), skeleton.cols, &sorted(0, k));
    }
    return product<double>(basis, sorted);
  }

  // Replaces the skeleton in `rows` by all columns.
  static void combine(View<double> rows, const Matrix<double>& basis, Scratch& scratch) {
    const Index step = kCombinedEntries / rows.cols;
    Scratch::Frame frame(scratch);
    auto* entries = frame.take<double>(step * basis.cols());
    for (Index row = 0; row < rows.rows; row += step) {
      const View<double> part = rows.row_range(row, std::min(step, rows.rows - row));
      const View<double> skeleton{entries, part.rows, basis.cols(), part.rows};
      copy(part.col_range(0, basis.cols()), skeleton);
      gemm<double>(1, skeleton, Op::kNone, basis, Op::kTranspose, 0, part);
    }
  }

  const Decomposition& eig_;
  const BlockTree& blocks_;
  const FactoredQ& q_;
  const View<double> v_;
  const Thinning thinning_;
  const std::span<Scratch> scratch_;
};

}  // namespace

double cost_of_neighbours(Index order, Index count, Index couplings, const std::function<double(Index)>& cost_above) {
  if (count == 0) return 0;
  const Index together = columns_together(count);
  const Thinning thinning(order, together, couplings);
  if (thinning.next_size(order, as_real(together)) == 0) return std::numeric_limits<double>::infinity();
  double cost = 0;
  double cost_so_far = 0;
  double vectors = as_real(together);
  for (Index size = order; size > 0; vectors = thinning.rank_on(size)) {
    size = thinning.next_size(size, vectors);
    const double cost_down_to = cost_above(size);
    cost += vectors * (cost_down_to - std::exchange(cost_so_far, cost_down_to));
    cost += vectors * kThinningFactors * as_real(order) * product_cost(as_real(order));
  }
  return cost * as_real(ceil_div(count, together));
}

double cost_of_neighbours(const Decomposition& eig, const FactoredQ& q, Index count) {
  // The error allowed a skeleton is for columns of length 1, and interpolating needs a call to work for.
  if (!q.can_form_rows() || !eig.transform->is_unitary() || thread_role.context == nullptr)
    return std::numeric_limits<double>::infinity();
  return cost_of_neighbours(eig.order, count, std::ssize(eig.blocks->front().inner),
                            [&](Index size) { return q.cost_above(size); });
}

void form_neighbours(const Decomposition& eig, const FactoredQ& q, Index first, View<double> v) {
  std::vector<Scratch> scratch(resolve_threads(eig.threads));
  const Index together = columns_together(v.cols);
  for (Index k = 0; k < v.cols; k += together) {
    Neighbours(eig, q, v.col_range(k, std::min(together, v.cols - k)), scratch).form(first + k);
  }
}

}  // namespace sdc
