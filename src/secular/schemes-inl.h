// Li's rational steps. Each lane is mirrored so that its nearest pole is at 0 and its root at t > 0. The secular
// function, now called g, then rises from -infinity through the root towards the next pole, "ahead"; the poles below 0
// are "behind". A step x is the zero of a model
//
//   c + s / (first - x) + S / (second - x)
//
// that matches g and g' at t (section 3.1). The schemes differ in c and in the model's poles: from the left or right
// (sections 2.2.1 and 2.2.2), middle way (2.2.3), fixed weight (3.2), Gragg (3.3), and hybrid (3.4).
#if defined(SDC_SECULAR_SCHEMES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SDC_SECULAR_SCHEMES_INL_H
#undef SDC_SECULAR_SCHEMES_INL_H
#else
#define SDC_SECULAR_SCHEMES_INL_H
#endif

#include "runtime/options.h"
#include "secular/evaluate-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {

// What does not change while a vector of roots iterates.
struct Neighbours {
  HWY_INLINE Neighbours() {}  // NOLINT(modernize-use-equals-default)

  Mask mirrored;
  Vec weight;         // of the pole at 0
  Vec ahead;          // the next pole, > 0
  Vec behind;         // the pole before, < 0
  Vec behind_weight;  // 0 if there is none
};

// g at t. The term of the pole at 0 is kept apart from the sums behind and ahead.
struct Sample {
  HWY_INLINE Sample() {}  // NOLINT(modernize-use-equals-default)

  Vec t;
  Vec inverse_t;
  Vec nearest;        // weight / t
  Vec nearest_slope;  // weight / t^2
  Partial behind, ahead;
  Vec rest;  // g + nearest

  Vec value() const { return rest - nearest; }
  Vec rest_slope() const { return behind.slope + ahead.slope; }
  Vec slope() const { return rest_slope() + nearest_slope; }
};

// The root of c x^2 - a x + b between the model's two poles (Li's equations 30 and 31).
HWY_INLINE Vec root_between_poles(Vec a, Vec b, Vec c) {
  const Vec root = hn::Sqrt(hn::Abs(hn::NegMulAdd(all(4) * b, c, a * a)));
  const Mask positive = a > zero();
  return hn::IfThenElse(positive, b + b, a - root) / hn::IfThenElse(positive, a + root, c + c);
}

// The step to the zero of c + s / (first - x) + S / (second - x), which matches g and g' at x = 0.
HWY_INLINE Vec two_pole_step(Vec value, Vec slope, Vec first, Vec second, Vec c) {
  const Vec both = first * second;
  return root_between_poles(hn::NegMulAdd(both, slope, (first + second) * value), both * value, c);
}

// Li's three-pole step (39): the zero of g + x sum_i r_i / (p_i - x), found by Gragg's iteration on that model.
// `slope_behind` is the part of g' that the model assigns to the pole behind.
HWY_INLINE Vec three_pole_step(const Neighbours& near, const Sample& g, Vec slope_behind, Mask wanted) {
  // Convergence is cubic, so a relative correction of about eps^(1/3) is the last that matters. The cap only bounds the
  // work: the outer iteration corrects an inexact step.
  constexpr double kLastInnerStep = 0x1p-17;
  constexpr int kMostInnerSteps = 8;
  const Vec poles[3] = {near.behind - g.t, hn::Neg(g.t), near.ahead - g.t};
  const Vec residues[3] = {poles[0] * slope_behind, hn::Neg(g.nearest), poles[2] * (g.rest_slope() - slope_behind)};
  const Vec constant = g.rest - residues[0] - residues[2];
  const Vec weight_behind = residues[0] * poles[0];
  const Vec spans = near.behind * (near.behind - near.ahead);
  Vec x = two_pole_step(g.value(), g.slope(), poles[1], poles[2], constant + slope_behind * spans / poles[0]);
  for (int step = 0; step < kMostInnerSteps; ++step) {
    Vec inverses[3] = {poles[0] - x, poles[1] - x, all(1) / (poles[2] - x)};
    invert_both(inverses[0], inverses[1]);
    Vec change = zero();
    Vec slope = zero();
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i) {
      change = hn::MulAdd(residues[i], inverses[i], change);
      slope = hn::MulAdd(residues[i] * inverses[i], poles[i] * inverses[i], slope);
    }
    const Vec c = hn::MulAdd(weight_behind * spans, inverses[0] * inverses[0] * inverses[0], constant);
    const Vec correction = two_pole_step(hn::MulAdd(x, change, g.value()), slope, poles[1] - x, poles[2] - x, c);
    x = x + correction;
    if (!any(hn::And(wanted, hn::Abs(correction) > all(kLastInnerStep) * (g.t + x)))) break;
  }
  return x;
}

// The Hybrid's choices for each lane.
struct HybridState {
  HWY_INLINE HybridState() {}  // NOLINT(modernize-use-equals-default)

  Mask three_poles;
  Mask middle_way;
};

// The schemes that share compiled code: kTwoPoles has the four that need only g and g', and keep no state.
enum class Family { kHybrid, kGragg, kTwoPoles };

template <Family kFamily>
HWY_INLINE Vec step(Scheme scheme, const Neighbours& near, const Sample& g, const HybridState& hybrid, Mask active) {
  const Vec first = hn::Neg(g.t);
  const Vec second = near.ahead - g.t;
  const Vec fixed_weight = hn::NegMulAdd(second, g.rest_slope(), g.rest);
  const Vec middle_way = hn::NegMulAdd(second, g.ahead.slope, hn::MulAdd(g.t, g.behind.slope, g.rest));
  if constexpr (kFamily == Family::kGragg) {
    const Vec c = g.rest - (first + second) * g.rest_slope() + first * second * (g.behind.curve + g.ahead.curve);
    return two_pole_step(g.value(), g.slope(), first, second, c);
  } else if constexpr (kFamily == Family::kHybrid) {
    const Vec x =
        two_pole_step(g.value(), g.slope(), first, second, hn::IfThenElse(hybrid.middle_way, middle_way, fixed_weight));
    const Mask three = hn::And(hybrid.three_poles, active);
    if (!any(three)) return x;
    const Vec distance = near.behind - g.t;
    const Vec fixed_slope = hn::Min(near.behind_weight / (distance * distance), g.behind.slope);
    const Vec slope_behind = hn::IfThenElse(hybrid.middle_way, g.behind.slope, fixed_slope);
    return hn::IfThenElse(three, three_pole_step(near, g, slope_behind, three), x);
  } else {
    if (scheme == Scheme::kMiddleWay || scheme == Scheme::kFixedWeight)
      return two_pole_step(g.value(), g.slope(), first, second,
                           scheme == Scheme::kMiddleWay ? middle_way : fixed_weight);
    // One side is modelled by a single free pole, q / (p - x): the left side when approaching from the left.
    const Mask free_ahead = scheme == Scheme::kLeft ? near.mirrored : hn::Not(near.mirrored);
    const Vec slope_behind = g.behind.slope + g.nearest_slope;
    const Vec from = hn::IfThenElse(free_ahead, first, (g.behind.value - g.nearest) / slope_behind);
    const Vec to = hn::IfThenElse(free_ahead, g.ahead.value / g.ahead.slope, second);
    const Vec c = hn::IfThenElse(free_ahead, hn::MulAdd(g.t, g.behind.slope, g.rest - g.ahead.value),
                                 hn::NegMulAdd(second, g.ahead.slope, g.rest - g.behind.value));
    return two_pole_step(g.value(), g.slope(), from, to, c);
  }
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
