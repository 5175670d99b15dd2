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

// One row of every leaf: T(i, i) and T(i + 1, i).
struct alignas(64) Row {
  Lanes d, e;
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
  }

  // The last rotation, on `count` entries of two neighbouring columns of Q.
  HWY_INLINE void rotate_columns(Lanes* upper, Index count, Index lane) const {
    Lanes* lower = upper + count;
#pragma GCC unroll 2
    for (Index k = 0; k < count; ++k) {
      const Vec above = load(&upper[k][lane]);
      const Vec below = load(&lower[k][lane]);
      store(hn::MulAdd(s_, above, c_ * below), &lower[k][lane]);
      store(hn::MulSub(c_, above, s_ * below), &upper[k][lane]);
    }
  }

  HWY_INLINE void finish(Row& top, Index lane) const {
    store(load(&top.d[lane]) - moved_, &top.d[lane]);
    store_coupling(s_ * pivot_, &top.e[lane]);
  }

 private:
  static HWY_INLINE void store_coupling(Vec e, double* to) {
    store(hn::IfThenElseZero(hn::Abs(e) > all(kNegligible), e), to);
  }

  Vec shift_, pivot_, c_, s_;
  Vec moved_;  // from the diagonal entry above to the one below, by the last rotation
};

// The leaves end in the same row. Those that are shorter begin with rows that count as finished.
class Batch {
 public:
  Batch(std::span<const BatchedLeaf> leaves, Scratch::Frame& frame) : leaves_(leaves) {
    for (const BatchedLeaf& leaf : leaves) order_ = std::max(order_, leaf.band.cols);
    const bool has_vectors = std::ranges::any_of(leaves, [](const BatchedLeaf& leaf) { return !leaf.vectors.empty(); });
    kept_ = has_vectors ? std::max(kEnds, order_) : kEnds;
    q_ = frame.take<Lanes>(kept_ * order_);
    std::fill_n(q_, kept_ * order_, Lanes{});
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
        const Index place = order_ - leaf.band.cols + k;
        const Lanes* column = q_ + place * kept_;
        leaf.values[k] = unscale(rows_[place].d[lane]);
        leaf.ends(0, k) = column[0][lane];
        leaf.ends(1, k) = column[last_kept(leaf)][lane];
        for (Index i = 0; i < leaf.vectors.rows; ++i) leaf.vectors(i, k) = column[i][lane];
      }
    }
  }

 private:
  static constexpr Index kEnds = 2;

  // Where a column of q_ has the leaf's last row.
  static Index last_kept(const BatchedLeaf& leaf) { return leaf.vectors.empty() ? 1 : leaf.band.cols - 1; }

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
    Lanes* q = q_ + tops_[lane] * kept_;
    q[0][lane] = q[(band.cols - 1) * kept_ + last_kept(leaves_[lane])][lane] = 1;
    for (Index i = 0; i < leaves_[lane].vectors.rows; ++i) q[i * kept_ + i][lane] = 1;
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
    Lanes* const q = q_;
    for (Index i = order_ - 2, kept = kept_; i >= top; --i) {
#pragma GCC unroll 8
      for (Index v = 0; v < kVectors; ++v) sweeps[v].rotate(rows_[i], rows_[i + 1], v * kLanes);
#pragma GCC unroll 8
      for (Index v = 0; v < kVectors; ++v) sweeps[v].rotate_columns(q + i * kept, kept, v * kLanes);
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
  // By columns, the rows of each leaf's Q that are kept: its two ends, or all.
  Lanes* q_ = nullptr;
  Index kept_ = 0;
};

}  // namespace

void solve_batch(std::span<const BatchedLeaf> leaves, Scratch& scratch) {
  Scratch::Frame frame(scratch);
  Batch batch(leaves, frame);
  batch.iterate();
  batch.write_results();
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(solve_batch);

void solve_leaf_batch(std::span<const BatchedLeaf> leaves, Scratch& scratch) {
  HWY_DYNAMIC_DISPATCH(solve_batch)(leaves, scratch);
}

}  // namespace sdc
#endif
