// An outer root (outer_root.h), mirrored so that the outermost pole is at 0 and the root at t > 0. It is the zero of
//
//   g(t) = constant + slope t - weight / t - inner(t),      inner(t) = sum_j w_j / (e_j + t) > 0,
//
// where the sum is over the other poles, at distances e_j. `slope` is 1 for an arrowhead and 0 otherwise. Each
// iteration solves two rational models of g, which estimate the root from above and from below.
#include "secular/outer_root.h"

#include <numeric>

#include "runtime/error.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "secular/outer_root.cc"
#include <hwy/foreach_target.h>

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {

using namespace fmm::HWY_NAMESPACE;

// Sums of more terms are halved recursively, so that the rounding error does not grow with their number.
constexpr Index kPairwiseBlock = 32 * kLanes;

// With r_j = 1 / (poles[j] - anchor - offset), adds weights[j] r_j to sums[0] and weights[j] r_j^2 to sums[1].
void add_sums(const double* poles, const double* weights, Index count, double anchor, double offset, double* sums) {
  if (count > kPairwiseBlock) {
    double halves[2] = {};
    add_sums(poles, weights, count / 2, anchor, offset, halves);
    add_sums(poles + count / 2, weights + count / 2, count - count / 2, anchor, offset, halves);
    for (int i = 0; i < 2; ++i) sums[i] += halves[i];
    return;
  }
  Vec value = zero();
  Vec slope = zero();
  Index j = 0;
  for (; j + kLanes <= count; j += kLanes) {
    const Vec inverse = all(1) / ((load(poles + j) - all(anchor)) - all(offset));
    const Vec term = load(weights + j) * inverse;
    value = value + term;
    slope = hn::MulAdd(term, inverse, slope);
  }
  double totals[2] = {sum_of(value), sum_of(slope)};
  for (; j < count; ++j) {
    const double inverse = 1 / ((poles[j] - anchor) - offset);
    const double term = weights[j] * inverse;
    totals[0] += term;
    totals[1] += term * inverse;
  }
  for (int i = 0; i < 2; ++i) sums[i] += totals[i];
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(add_sums);

namespace {

// Estimates within this ratio are trusted; otherwise their geometric mean is taken. It trades the fast convergence of
// the rational steps near the root against their slow progress far from it.
constexpr double kAgreement = 1.25;

// The positive root of a x^2 + b x - c, for c > 0.
double positive_root(double a, double b, double c) {
  const double root = std::sqrt(b * b + 4 * a * c);
  return b >= 0 ? 2 * c / (b + root) : (root - b) / (2 * a);
}

// gap_ is the distance between the two outermost poles. inner_ and inner_slope_ are inner(t) and -inner'(t).
class OuterRoot {
 public:
  OuterRoot(const SecularEquation& equation, bool right)
      : equation_(equation),
        sign_(right ? 1 : -1),
        outermost_(right ? equation.count - 1 : 0),
        weight_(equation.weights[outermost_]),
        constant_(equation.tip ? sign_ * (equation.poles[outermost_] - *equation.tip) : 1),
        slope_(equation.tip ? 1 : 0),
        gap_(std::abs(equation.poles[outermost_] - equation.poles[right ? outermost_ - 1 : 1])) {}

  double solve(RootCounts& counts) {
    // The bracket, widened for rounding: lo ignores the other poles, and hi moves their weight to the outermost.
    const double total = std::reduce(equation_.weights, equation_.weights + equation_.count);
    double lo = positive_root(slope_, constant_, weight_);
    if (equation_.count == 1) {
      counts.add_root(0);
      return sign_ * lo;
    }
    double hi = positive_root(slope_, constant_, total) * (1 + kEps * static_cast<double>(equation_.count + 4));
    lo *= 1 - 4 * kEps;
    // Li starts midway; the step from there is his initial guess.
    double t = std::max(hi / 2, lo);
    for (Index iteration = 0; iteration < kMaxIterations; ++iteration) {
      evaluate(t);
      const double value = constant_ + slope_ * t - weight_ / t - inner_;
      const double slope = slope_ + weight_ / (t * t) + inner_slope_;
      const double size = std::abs(constant_) + slope_ * t + weight_ / t + inner_;
      if (value < 0) lo = t;
      if (value > 0) hi = t;
      if (std::abs(value) <= kLastStep * t * slope) {
        counts.add_root(iteration);
        return sign_ * (t - value / slope);
      }
      if (std::abs(value) <= kResidualEps * size || hi - lo <= 2 * kEps * hi) {
        counts.add_root(std::max<Index>(iteration - 1, 0));
        return sign_ * t;
      }
      // Where the estimates disagree, Li's step converges slowly; the geometric mean halves the range of the exponent.
      const double above = from_above(t);
      const double below = from_below(t);
      const double upper = above > lo && above < hi ? above : hi;
      const double lower = below > lo && below < hi ? below : lo;
      t = upper < hi && upper <= kAgreement * lower ? upper : std::sqrt(lower * upper);
      if (upper == hi && lower > lo && hi <= kAgreement * lower) t = lower;
      if (iteration >= kPatience && iteration % 2 == 0) t = std::sqrt(lo * hi);
    }
    fail(SDC_ERR_NO_CONVERGENCE, "the outermost root of a secular equation with ", equation_.count,
         " poles did not converge in ", kMaxIterations, " iterations");
  }

 private:
  void evaluate(double t) {
    double sums[2] = {};
    const Index first = outermost_ == 0 ? 1 : 0;
    HWY_DYNAMIC_DISPATCH(add_sums)
    (equation_.poles + first, equation_.weights + first, equation_.count - 1, equation_.poles[outermost_], sign_ * t,
     sums);
    inner_ = -sign_ * sums[0];
    inner_slope_ = sums[1];
  }

  // Li's step (23): models inner(x) as r + s / (gap + x), matching value and slope at t. With an arrowhead's linear
  // term a quadratic allows only one pole, so there the model is r + s / x.
  double from_above(double t) const {
    if (slope_ > 0) return positive_root(1, constant_ - inner_ + t * inner_slope_, weight_ + t * t * inner_slope_);
    const double c = constant_ - inner_ + (gap_ + t) * inner_slope_;
    return c > 0 ? two_pole_root(c, gap_, (gap_ + t) * (gap_ + t) * inner_slope_) : 0;
  }

  // Li's approach from the left (section 2.2.1): models inner(x) as q / (p + x). `reach` is p + t.
  double from_below(double t) const {
    if (slope_ > 0) {
      const double all_poles = inner_ + weight_ / t;
      const double reach = all_poles / (inner_slope_ + weight_ / (t * t));
      const double free_pole = positive_root(1, constant_ + t - reach, all_poles * reach) - (reach - t);
      const double tangent = positive_root(1 + inner_slope_, constant_ - inner_ - t * inner_slope_, weight_);
      return std::max(free_pole, tangent);
    }
    const double reach = inner_ / inner_slope_;
    return two_pole_root(constant_, std::max(reach - t, gap_), inner_ * reach);
  }

  // The positive zero of c - s / (p + x) - weight / x.
  double two_pole_root(double c, double p, double s) const {
    return positive_root(c, c * p - s - weight_, weight_ * p);
  }

  const SecularEquation& equation_;
  const double sign_;
  const Index outermost_;
  const double weight_, constant_, slope_, gap_;
  double inner_ = 0;
  double inner_slope_ = 0;
};

}  // namespace

double find_outer_root(const SecularEquation& equation, bool right, RootCounts& counts) {
  return OuterRoot(equation, right).solve(counts);
}

}  // namespace sdc
#endif
