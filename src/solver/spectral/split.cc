// The split of split.h. We add to the paper a check of each split, and other shifts to try when one fails.
#include "solver/spectral/split.h"

#include <numeric>

#include "hodlr/expression.h"
#include "hodlr/reshape.h"
#include "runtime/error.h"
#include "solver/spectral/basis.h"
#include "solver/spectral/sign.h"

namespace sdc::spectral {
namespace {

using namespace hodlr;

// Limits on retries, which trade the chance of success against the time to report a failure.
constexpr int kMostShifts = 12;
// A split that fails its check has cost far more than a shift that met no gap.
constexpr int kMostInaccurateSplits = 3;
// The selection threshold of a retry. A Cholesky pivot p multiplies earlier errors by about (1 - p) / p, so they cannot
// grow if all pivots exceed 1/2.
constexpr double kSafeThreshold = 0.55;
// As shares of the spectrum's width: how far shifts stay from its ends, and from the ends of an interval.
constexpr double kEdgeMargin = 0.01;
constexpr double kIntervalMargin = 0.001;
// For the memory estimate: matrices of about the sign's size that are held while the bases are made.
constexpr double kSharedCopies = 4;
constexpr double kCopiesPerHalf = 4;
// Of shifts spread evenly over n eigenvalues, at most about 2 kGapShare have a relative gap under kGapShare / n. Asking
// for that gap thus rejects few shifts, whatever the spectrum.
constexpr double kGapShare = 0.01;
// Up to this many threads, one for each half is faster than all of them sharing every step.
constexpr int kFewThreads = 3;
// After a split fails its check, the tolerance is divided by this, down to the level of rounding.
constexpr double kRetryTightening = 10;
constexpr double kFinestTolerance = 4 * kEps;

// The median of the diagonal (section 5.1). If that is outside the requested interval, just beyond its nearer end.
template <class T>
double preferred_shift(const Problem<T>& a, const Extent& extent, const SplitGoal& goal) {
  std::vector<double> diagonal = a.blocks.diagonal();
  const auto middle = diagonal.begin() + std::ssize(diagonal) / 2;
  std::nth_element(diagonal.begin(), middle, diagonal.end());
  const double median = (*middle + *std::max_element(diagonal.begin(), middle)) / 2;
  const double margin = kIntervalMargin * extent.width();
  return std::min(std::max(median, goal.lo - a.offset - margin), goal.hi - a.offset + margin);
}

// The preferred shift, then shifts ever farther from it on either side, then an even spread over the spectrum.
// Ritz values lie on both sides of each, and so do eigenvalues.
double candidate_shift(int attempt, double preferred, const Extent& extent) {
  // Shares of the width. They are irregular so as not to land on the eigenvalues of a regular spectrum.
  constexpr std::array kMoves{0.0, 0.00137, -0.00291, 0.0173, -0.0419};
  // Its multiples, modulo 1, fill [0, 1] evenly.
  constexpr double kInverseGoldenRatio = 0.6180339887498949;
  const double margin = kEdgeMargin * extent.width();
  const auto inside = [&](double shift) { return std::clamp(shift, extent.low + margin, extent.high - margin); };
  if (attempt < std::ssize(kMoves)) return inside(inside(preferred) + kMoves[attempt] * extent.width());
  return inside(extent.low + std::fmod(attempt * kInverseGoldenRatio, 1.0) * extent.width());
}

// The larger of |Q^H Q - I| and |A Q - Q diag(A_below, A_above)| / norm, over the halves that were computed.
template <class T>
double measured_error(const Hodlr<T>& shifted, const Split<T>& split, double norm, const Arithmetic& arithmetic) {
  const auto times = [&](Ref<T> a, View<const T> x) { return a.times(x, arithmetic.threads()); };
  // A block of vectors is indexed by the rows of A, or by the columns of Q, of which each half has a range.
  enum class Indexed { kByRows, kByHalves };
  // Sums the products with each half's matrix. The range of a skipped half is ignored in x, and zero in y.
  const auto for_halves = [&](View<const T> x, Indexed from, Indexed to, const auto& matrix_of) {
    Matrix<T> y(x.rows, x.cols);
    for (const int side : {0, 1}) {
      if (!split.bases[side]) continue;
      const Index first = side == 0 ? 0 : split.below;
      const Ref<T> a = matrix_of(side);
      add_scaled<T>(1, times(a, x.row_range(from == Indexed::kByHalves ? first : 0, a.cols())), Op::kNone,
                    y.view().row_range(to == Indexed::kByHalves ? first : 0, a.rows()));
    }
    return y;
  };
  const auto q = [&](View<const T> x) {
    return for_halves(x, Indexed::kByHalves, Indexed::kByRows,
                      [&](int side) { return Ref<T>(split.bases[side].value()); });
  };
  const auto q_adjoint = [&](View<const T> x) {
    return for_halves(x, Indexed::kByRows, Indexed::kByHalves,
                      [&](int side) { return Ref<T>(split.bases[side].value(), Op::kAdjoint); });
  };
  const auto parts = [&](View<const T> x) {
    return for_halves(x, Indexed::kByHalves, Indexed::kByHalves,
                      [&](int side) { return Ref<T>(split.parts[side].blocks); });
  };
  const auto minus = [](Matrix<T> a, View<const T> b) {
    add_scaled<T>(-1, b, Op::kNone, a.view());
    return a;
  };
  const LinearMap<T> excess = [&](View<const T> x) {
    Matrix<T> y = minus(q_adjoint(q(x)), x);
    if (!split.bases[0]) fill(y.view().row_range(0, split.below), 0);
    if (!split.bases[1]) fill(y.view().row_range(split.below, x.rows - split.below), 0);
    return y;
  };
  const LinearMap<T> residual = [&](View<const T> x) { return minus(times(shifted, q(x)), q(parts(x))); };
  const LinearMap<T> residual_adjoint = [&](View<const T> x) {
    return minus(q_adjoint(times(shifted, x)), parts(q_adjoint(x)));
  };
  return std::max(map_norm(shifted.rows, excess, excess, arithmetic),
                  map_norm(shifted.rows, residual, residual_adjoint, arithmetic) / norm);
}

// Lines 7 to 9 of algorithm 5. sign(A - shift I) is rotation sign rotation^H.
template <class T>
Split<T> split_by_sign(const Problem<T>& a, double shift, const Hodlr<T>& sign, const Hodlr<T>& rotation,
                       double threshold, double radius, const SplitGoal& goal, const Arithmetic& arithmetic) {
  const Index n = sign.rows;
  const std::vector<double> diagonal = sign.diagonal();
  Split<T> split;
  split.below = std::llround((n - std::accumulate(diagonal.begin(), diagonal.end(), 0.0)) / 2);
  if (split.below <= 0 || split.below >= n) fail(SDC_ERR_NO_CONVERGENCE, "all eigenvalues lie on one side");

  Hodlr<T> shifted = a.blocks;
  shifted.scale_and_shift(1, -shift);
  const Arithmetic at_scale = arithmetic.within(arithmetic.tolerance * std::min(radius, goal.norm));
  std::vector<int> sides;
  if (goal.lo < a.offset + shift) sides.push_back(0);
  if (goal.hi >= a.offset + shift) sides.push_back(1);
  const int workers =
      arithmetic.threads() <= kFewThreads ? std::min(arithmetic.threads(), static_cast<int>(sides.size())) : 1;
  // The estimate before the split knew only the matrix, whose ranks can be far lower than those of its sign.
  arithmetic.context->require_memory((kSharedCopies + kCopiesPerHalf * workers) * sign.bytes(),
                                     "splitting the spectrum");
  parallel_for(workers, std::ssize(sides), [&](Index i, int) {
    const int side = sides[i];
    Hodlr<T> projector = sign;
    projector.scale_and_shift(side == 0 ? -0.5 : 0.5, 0.5);
    Hodlr<T> q = range_basis(projector, side == 0 ? split.below : n - split.below, threshold, arithmetic);
    rotate_rows(rotation, q, arithmetic.threads());
    const Hodlr<T> image = evaluate(Expression<T>(1, shifted, q), Symmetry::kGeneral, at_scale);
    Hodlr<T> part = evaluate(Expression<T>(1, Ref<T>(q, Op::kAdjoint), image), Symmetry::kHermitian, at_scale);
    arithmetic.context->check_rank(std::max(q.rank(), part.rank()));
    const Index block = dense_block_size(part.rank(), arithmetic.context->options());
    split.parts[side] = {coarsen(std::move(part), block), a.offset + shift};
    split.bases[side] = std::move(q);
  });
  split.error = measured_error(shifted, split, goal.norm, arithmetic);
  return split;
}

}  // namespace

template <class T>
Split<T> split_spectrum(const Problem<T>& a, const Extent& extent, const SplitGoal& goal, Context& context) {
  const Index n = a.blocks.rows;
  const double preferred = preferred_shift(a, extent, goal);
  const double least_gap = std::min(kResolvedModulus, kGapShare / n);
  const double step_work = goal.work / (kUsualHalleySteps + 1);
  Arithmetic arithmetic{&context, working_tolerance(context)};
  double threshold = context.options().selection_threshold;
  std::string reason;
  int attempt = 0;
  for (int inaccurate = 0; attempt < kMostShifts && inaccurate < kMostInaccurateSplits; ++attempt) {
    const double shift = candidate_shift(attempt, preferred, extent);
    const double radius = extent.radius_about(shift);
    std::optional<double> gap;
    try {
      Sign<T> sign = matrix_sign(a, shift, radius, least_gap, step_work, arithmetic);
      gap = sign.gap;
      // In the eigenvectors of its own leaves, a projector has large diagonal entries even where its range is thinly
      // spread. Selection then misses few columns, each of which would add one to the ranks.
      const Hodlr<T> rotation = diagonalize_leaves(sign.matrix, arithmetic);
      Split<T> split = split_by_sign(a, shift, sign.matrix, rotation, threshold, radius, goal, arithmetic);
      if (split.error > goal.allowed_error && threshold < kSafeThreshold) {
        split = split_by_sign(a, shift, sign.matrix, rotation, kSafeThreshold, radius, goal, arithmetic);
      }
      context.advance(step_work);
      if (split.error <= goal.allowed_error) return split;
      reason = text("the error was ", split.error, ", over ", goal.allowed_error);
    } catch (const Error& error) {
      if (error.status() != SDC_ERR_NO_CONVERGENCE) throw;
      reason = error.what();
    }
    if (!gap) continue;
    // The sign was sound, so the basis was ill-conditioned for this tolerance.
    reason += text(" at a relative gap of ", *gap);
    ++inaccurate;
    arithmetic.tolerance = std::max(arithmetic.tolerance / kRetryTightening, kFinestTolerance);
    threshold = std::max(threshold, kSafeThreshold);
  }
  fail(SDC_ERR_NO_CONVERGENCE, "method spectral found no gap at which to split a block of order ", n,
       " to tol = ", working_tolerance(context), "; at the last of ", attempt, " shifts, ", reason,
       "; use method superdc");
}

template Split<double> split_spectrum(const Problem<double>&, const Extent&, const SplitGoal&, Context&);
template Split<Complex> split_spectrum(const Problem<Complex>&, const Extent&, const SplitGoal&, Context&);

}  // namespace sdc::spectral
