// The QL iteration with explicit Wilkinson shifts, on all leaves in step. Only the shift differs between lanes: a sweep
// passes a coupling of 0, such as those of the rows that a lane has finished, with the identity as its rotation.
#include "solver/arrowhead/leaf_batch.h"

#include "dense/ql_shift.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/arrowhead/leaf_batch.cc"
#include <hwy/foreach_target.h>

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

using namespace fmm::HWY_NAMESPACE;

// For entries scaled to at most 2: a coupling that is negligible beside the norm. Such couplings are set to 0, so no
// square underflows.
constexpr double kNegligible = kEps / 8;
constexpr Index kVectors = kBatchLeaves / kLanes;

using Lanes = std::array<double, kBatchLeaves>;

// One row of every leaf: T(i, i), T(i + 1, i), and column i of the first and the last row of Q.
struct alignas(64) Row {
  Lanes d, e, first, last;
};

// A sweep in the lanes lane .. lane + kLanes - 1, from the last row up. It factors T - shift = Q L by rotations (c, s),
// and forms L Q + shift as it goes.
class Sweep {
 public:
  HWY_INLINE Sweep() {}  // NOLINT(modernize-use-equals-default)

  HWY_INLINE void start(const Row& bottom, const Lanes& shifts, Index lane) {
    shift_ = load(&shifts[lane]);
    pivot_ = load(&bottom.d[lane]) - shift_;
    c_ = all(1);
    s_ = moved_ = zero();
    first_ = load(&bottom.first[lane]);
    last_ = load(&bottom.last[lane]);
  }

  // Rotates rows i and i + 1, which completes the latter.
  HWY_INLINE void rotate(const Row& upper, Row& lower, Index lane) {
    const Vec e = load(&upper.e[lane]);
    const Vec shifted = load(&upper.d[lane]) - shift_;
    const Mask splits = e == zero();
    const Vec pivot = hn::IfThenElse(splits, all(1), pivot_);
    const Vec length = hn::Sqrt(hn::MulAdd(pivot, pivot, e * e));
    store_coupling(s_ * hn::IfThenElse(splits, pivot_, length), &lower.e[lane]);
    const Vec coupling = c_ * e;
    c_ = pivot / length;
    s_ = e / length;
    pivot_ = hn::MulSub(c_, shifted, s_ * coupling);
    // As a change, which is small wherever the rotation is, and not as a difference of shifted entries.
    const Vec moved = s_ * hn::MulAdd(s_, shifted, c_ * coupling);
    store(load(&lower.d[lane]) + (moved - moved_), &lower.d[lane]);
    moved_ = moved;
    rotate_ends(load(&upper.first[lane]), first_, &lower.first[lane]);
    rotate_ends(load(&upper.last[lane]), last_, &lower.last[lane]);
  }

  HWY_INLINE void finish(Row& top, Index lane) const {
    store(load(&top.d[lane]) - moved_, &top.d[lane]);
    store_coupling(s_ * pivot_, &top.e[lane]);
    store(first_, &top.first[lane]);
    store(last_, &top.last[lane]);
  }

 private:
  static HWY_INLINE void store_coupling(Vec e, double* to) {
    store(hn::IfThenElseZero(hn::Abs(e) > all(kNegligible), e), to);
  }

  HWY_INLINE void rotate_ends(Vec upper, Vec& carried, double* lower) const {
    store(hn::MulAdd(s_, upper, c_ * carried), lower);
    carried = hn::MulSub(c_, upper, s_ * carried);
  }

  Vec shift_, pivot_, c_, s_;
  Vec moved_;  // from the diagonal entry above to the one below, by the last rotation
  Vec first_, last_;
};

// The leaves end in the same row. Those that are shorter begin with rows that count as finished.
class Batch {
 public:
  explicit Batch(std::span<const BatchedLeaf> leaves) : leaves_(leaves) {
    for (const BatchedLeaf& leaf : leaves) order_ = std::max(order_, leaf.band.cols);
    std::fill_n(rows_.begin(), order_, Row{});
    tops_.fill(order_);
    for (Index lane = 0; lane < std::ssize(leaves); ++lane) {
      if (leaves[lane].band.cols > 0) fill(lane);
    }
  }

  void iterate() {
    for (Index sweeps = 0;; ++sweeps) {
      Lanes shifts;
      for (Index lane = 0; lane < kBatchLeaves; ++lane) shifts[lane] = next_shift(lane);
      const Index top = std::ranges::min(tops_);
      if (top + 1 >= order_) return;
      check_sweeps(sweeps + 1, order_);
      sweep(top, shifts);
    }
  }

  void write_results() const {
    for (Index lane = 0; lane < std::ssize(leaves_); ++lane) {
      const BatchedLeaf& leaf = leaves_[lane];
      const PowerOfTwo unscale(exponents_[lane]);
      for (Index k = 0; k < leaf.band.cols; ++k) {
        const Row& row = rows_[order_ - leaf.band.cols + k];
        leaf.values[k] = unscale(row.d[lane]);
        leaf.ends(0, k) = row.first[lane];
        leaf.ends(1, k) = row.last[lane];
      }
    }
  }

 private:
  void fill(Index lane) {
    const View<const double> band = leaves_[lane].band;
    const auto coupling = [&](Index i) { return band.rows > 1 && i + 1 < band.cols ? band(1, i) : 0; };
    double largest = 0;
    for (Index i = 0; i < band.cols; ++i) largest = std::max({largest, std::abs(band(0, i)), std::abs(coupling(i))});
    exponents_[lane] = exponent_of(largest);
    const PowerOfTwo scale(-exponents_[lane]);
    tops_[lane] = order_ - band.cols;
    for (Index i = 0; i < band.cols; ++i) {
      rows_[tops_[lane] + i].d[lane] = scale(band(0, i));
      const double e = scale(coupling(i));
      rows_[tops_[lane] + i].e[lane] = std::abs(e) > kNegligible ? e : 0;
    }
    rows_[tops_[lane]].first[lane] = rows_[order_ - 1].last[lane] = 1;
  }

  // Moves the lane's top past the eigenvalues that have converged, and returns Wilkinson's shift there.
  double next_shift(Index lane) {
    for (Index& top = tops_[lane]; top + 1 < order_; ++top) {
      const double d = rows_[top].d[lane];
      const double below = rows_[top + 1].d[lane];
      double& e = rows_[top].e[lane];
      // A smaller one would not fall further: the rounding of its neighbours would undo a sweep.
      if (std::abs(e) > kEps / 2 * (std::abs(d) + std::abs(below))) return d - wilkinson_offset(d, e, below);
      e = 0;
    }
    return 0;
  }

  // Each rotation waits for a square root and a division of the one before, so the vectors take turns.
  void sweep(Index top, const Lanes& shifts) {
    Sweep sweeps[kVectors];
#pragma GCC unroll 8
    for (Index v = 0; v < kVectors; ++v) sweeps[v].start(rows_[order_ - 1], shifts, v * kLanes);
    for (Index i = order_ - 2; i >= top; --i) {
#pragma GCC unroll 8
      for (Index v = 0; v < kVectors; ++v) sweeps[v].rotate(rows_[i], rows_[i + 1], v * kLanes);
    }
#pragma GCC unroll 8
    for (Index v = 0; v < kVectors; ++v) sweeps[v].finish(rows_[top], v * kLanes);
  }

  std::array<Row, kLargestBatchedLeaf> rows_;
  std::span<const BatchedLeaf> leaves_;
  // The first row of each lane that has not converged.
  std::array<Index, kBatchLeaves> tops_{};
  std::array<int, kBatchLeaves> exponents_{};
  Index order_ = 0;
};

}  // namespace

void solve_batch(std::span<const BatchedLeaf> leaves) {
  Batch batch(leaves);
  batch.iterate();
  batch.write_results();
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(solve_batch);

void solve_leaf_batch(std::span<const BatchedLeaf> leaves) { HWY_DYNAMIC_DISPATCH(solve_batch)(leaves); }

}  // namespace sdc
#endif
