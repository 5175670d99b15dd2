// The two parts of the secular sum (Li, (5)) and their derivatives, for a SIMD vector of neighbouring roots:
//
//   psi(x) = sum_{d_j < x} w_j / (d_j - x)   (`left`),      phi(x) = sum_{d_j > x} w_j / (d_j - x)   (`right`).
//
// x = origin + offset with a pole as origin, and d_j - x is taken as (d_j - origin) - offset (Li, (51)). Near poles are
// summed directly, and far ones come from the series of fmm/split_field.h.
#if defined(SDC_SECULAR_EVALUATE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SDC_SECULAR_EVALUATE_INL_H
#undef SDC_SECULAR_EVALUATE_INL_H
#else
#define SDC_SECULAR_EVALUATE_INL_H
#endif

#include "fmm/quotients-inl.h"
#include "fmm/split_field.h"
#include "secular/equation.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {

using namespace fmm::HWY_NAMESPACE;

// Li's psi or phi, with its derivative and half its second derivative.
// Types with vectors spell out their constructors: for NEON, GCC compiles an implicit one without the target's
// features.
struct Partial {
  HWY_INLINE Partial() {}  // NOLINT(modernize-use-equals-default)
  HWY_INLINE Partial(Vec of_value, Vec of_slope, Vec of_curve) : value(of_value), slope(of_slope), curve(of_curve) {}

  Vec value, slope, curve;
};

HWY_INLINE Partial no_terms() { return {zero(), zero(), zero()}; }

template <int kDerivatives>
HWY_INLINE void add_term(Partial& sum, Vec weight, Vec inverse) {
  const Vec term = weight * inverse;
  sum.value = sum.value + term;
  if constexpr (kDerivatives >= 1) sum.slope = hn::MulAdd(term, inverse, sum.slope);
  if constexpr (kDerivatives >= 2) sum.curve = hn::MulAdd(term * inverse, inverse, sum.curve);
}

// Adds `count` terms, going by kStep: towards the root, so that the small ones come first.
template <int kDerivatives, Index kStep>
HWY_INLINE void add_terms(Partial& sum, const double* positions, const double* weights, Index count, Vec origin,
                          Vec offset) {
  Partial other = no_terms();
  for (; count >= 2; count -= 2, positions += 2 * kStep, weights += 2 * kStep) {
    Vec first = (all(positions[0]) - origin) - offset;
    Vec second = (all(positions[kStep]) - origin) - offset;
    invert_both(first, second);
    add_term<kDerivatives>(sum, all(weights[0]), first);
    add_term<kDerivatives>(other, all(weights[kStep]), second);
  }
  if (count == 1) add_term<kDerivatives>(other, all(weights[0]), all(1) / ((all(positions[0]) - origin) - offset));
  sum.value = sum.value + other.value;
  sum.slope = sum.slope + other.slope;
  sum.curve = sum.curve + other.curve;
}

template <int kDerivatives>
HWY_INLINE void add_series_term(Partial& sum, const std::array<fmm::Series, 3>& series, Index k, Vec t) {
  sum.value = hn::MulAdd(all(series[0][k]), t, sum.value);
  if constexpr (kDerivatives >= 1) sum.slope = hn::MulAdd(all(series[1][k]), t, sum.slope);
  if constexpr (kDerivatives >= 2) sum.curve = hn::MulAdd(all(series[2][k] / 2), t, sum.curve);
}

// These terms give each side of the far field to about 5^-12, which is enough for any model of f.
inline constexpr Index kSidedTerms = 12;

template <int kDerivatives>
HWY_INLINE void add_far_field(Partial& left, Partial& right, const fmm::LeafField& field, Vec origin, Vec offset) {
  const Vec x = hn::MulSub((origin - all(field.leaf->lo)) + offset, all(2 / field.leaf->width()), all(1));
  const Vec twice_x = x + x;
  Vec t[3] = {x, hn::MulSub(twice_x, x, all(1)), x};
  Partial far[2] = {no_terms(), no_terms()};
  // T_1 and T_0 are the large terms, and go last.
#pragma GCC unroll 12
  for (Index k = 2; k < kSidedTerms; ++k) {
    add_series_term<kDerivatives>(far[0], field.series[0], k, t[1]);
    add_series_term<kDerivatives>(far[1], field.series[1], k, t[1]);
    t[2] = hn::MulSub(twice_x, t[1], t[0]);
    t[0] = t[1];
    t[1] = t[2];
  }
  // Only f and f' need all their digits, not their two sides, so the last terms go to one sum. Even and odd terms
  // have a recurrence each, which halves the chain of dependent steps.
  const Vec twice_t2 = hn::MulSub(twice_x, twice_x, all(2));
  Vec now[2] = {t[1], hn::MulSub(twice_x, t[1], t[0])};
  Vec before[2] = {hn::MulSub(twice_x, t[0], t[1]), t[0]};
  Partial tail[2] = {no_terms(), no_terms()};
  for (Index k = kSidedTerms; k < field.terms; k += 2) {
#pragma GCC unroll 2
    for (Index odd = 0; odd < 2; ++odd) {
      tail[odd].value = hn::MulAdd(all(field.both_sides[0][k + odd]), now[odd], tail[odd].value);
      tail[odd].slope = hn::MulAdd(all(field.both_sides[1][k + odd]), now[odd], tail[odd].slope);
      const Vec next = hn::MulSub(twice_t2, now[odd], before[odd]);
      before[odd] = now[odd];
      now[odd] = next;
    }
  }
  far[0].value = far[0].value + (tail[0].value + tail[1].value);
  if constexpr (kDerivatives >= 1) far[0].slope = far[0].slope + (tail[0].slope + tail[1].slope);
#pragma GCC unroll 2
  for (Index side = 0; side < 2; ++side) {
    add_series_term<kDerivatives>(far[side], field.series[side], 1, x);
    add_series_term<kDerivatives>(far[side], field.series[side], 0, all(1));
  }
  left = far[0];
  right = far[1];
}

// The near poles on one side of a leaf, outside it: up to Quotients::kTerms of the closest as quotients, and the others
// as they are.
class Flank {
 public:
  // `side` is as in LeafField. Quotients have no second derivative.
  HWY_INLINE Flank(const SecularEquation& equation, const fmm::LeafField& field, int side, bool needs_curve) {
    const fmm::Box& leaf = *field.leaf;
    const Index outside = side == 0 ? leaf.begin - field.near_begin : field.near_end - leaf.end - 1;
    // Poles past the last one are read only as far as the equation's padding.
    if (needs_curve || outside < (side == 0 ? kTerms : kTerms - fmm::kMaxLanes)) return;
    count_ = std::min(outside, kTerms);
    rest_ = outside - count_;
    border_ = side == 0 ? leaf.lo : leaf.hi;
    const Index first = side == 0 ? leaf.begin - kTerms : leaf.end + 1;
    rest_begin_ = side == 0 ? field.near_begin : first + count_;
    quotients_.set([&](Index j) HWY_ATTR { return load(equation.poles + first + j) - all(border_); },
                   [&](Index j) HWY_ATTR {
                     return hn::IfThenElseZero(counting_from(j) < all(as_real(count_)),
                                               load(equation.weights + first + j));
                   });
  }

  // Otherwise the side's poles are left to the caller.
  bool is_used() const { return count_ > 0; }

  HWY_INLINE void add_to(Partial& sum, const SecularEquation& equation, Vec origin, Vec offset) const {
    if (rest_ > 0)
      add_terms<1, 1>(sum, equation.poles + rest_begin_, equation.weights + rest_begin_, rest_, origin, offset);
    quotients_.add_value_and_slope((all(border_) - origin) - offset, sum.value, sum.slope);
  }

 private:
  static constexpr Index kTerms = Quotients::kTerms;

  Quotients quotients_;
  double border_ = 0;
  Index count_ = 0;
  Index rest_begin_ = 0;
  Index rest_ = 0;
};

// What the roots of one leaf share.
struct LeafEquation {
  HWY_INLINE LeafEquation(const SecularEquation& whole, const fmm::LeafField& of_leaf, bool needs_curve)
      : equation(whole), field(of_leaf), left(whole, of_leaf, 0, needs_curve), right(whole, of_leaf, 1, needs_curve) {}

  const SecularEquation& equation;
  const fmm::LeafField& field;
  const Flank left, right;
};

// Adds only the second derivatives of `count` terms.
HWY_INLINE void add_curves(Partial& sum, const double* positions, const double* weights, Index count, Vec origin,
                           Vec offset) {
  Partial terms = no_terms();
  add_terms<2, 1>(terms, positions, weights, count, origin, offset);
  sum.curve = sum.curve + terms.curve;
}

// The roots first .. first + kLanes - 1, at origin + offset. Lane i sums poles before first + below[i] into `left` and
// poles after first + above[i] into `right`.
// All but the nearest few poles contribute to derivatives up to kFarDerivatives only.
template <int kDerivatives, int kFarDerivatives = kDerivatives>
HWY_INLINE void evaluate(const LeafEquation& leaf, Index first, Vec origin, Vec offset, Vec below, Vec above,
                         Partial& left, Partial& right) {
  const SecularEquation& equation = leaf.equation;
  const fmm::LeafField& field = leaf.field;
  if (field.leaf->receives) add_far_field<kFarDerivatives>(left, right, field, origin, offset);
  for (const fmm::Terms& terms : field.others[0]) {
    add_terms<kDerivatives, 1>(left, terms.positions, terms.weights, terms.count, origin - all(terms.anchor), offset);
  }
  for (const fmm::Terms& terms : field.others[1]) {
    add_terms<kDerivatives, 1>(right, terms.positions, terms.weights, terms.count, origin - all(terms.anchor), offset);
  }
  const double* poles = equation.poles;
  const double* weights = equation.weights;
  if (leaf.left.is_used()) leaf.left.add_to(left, equation, origin, offset);
  if (leaf.right.is_used()) leaf.right.add_to(right, equation, origin, offset);
  const Index near_begin = leaf.left.is_used() ? field.leaf->begin : field.near_begin;
  const Index last = leaf.right.is_used() ? field.leaf->end : field.near_end - 1;
  constexpr Index kNearest = kFarDerivatives < kDerivatives ? 4 : 0;
  const Index on_left = first - near_begin;
  const Index on_right = std::max<Index>(0, last - (first + kLanes));
  const Index outer_left = std::max<Index>(0, on_left - kNearest);
  const Index outer_right = std::max<Index>(0, on_right - kNearest);
  add_terms<kFarDerivatives, 1>(left, poles + near_begin, weights + near_begin, outer_left, origin, offset);
  add_terms<kFarDerivatives, -1>(right, poles + last, weights + last, outer_right, origin, offset);
  if constexpr (kNearest > 0) {
    const Index begin = near_begin + outer_left;
    add_terms<kDerivatives, 1>(left, poles + begin, weights + begin, on_left - outer_left, origin, offset);
    add_terms<kDerivatives, -1>(right, poles + last - outer_right, weights + last - outer_right, on_right - outer_right,
                                origin, offset);
    if (leaf.left.is_used() && on_left == 0)
      add_curves(left, poles + first - kNearest, weights + first - kNearest, kNearest, origin, offset);
    if (leaf.right.is_used() && on_right == 0)
      add_curves(right, poles + last + 1, weights + last + 1, kNearest, origin, offset);
  }
  for (Index j = 0; j <= std::min(kLanes, last - first); ++j) {
    const Vec inverse = all(1) / ((all(poles[first + j]) - origin) - offset);
    const Vec place = all(static_cast<double>(j));
    add_term<kDerivatives>(left, hn::IfThenElseZero(place < below, all(weights[first + j])), inverse);
    add_term<kDerivatives>(right, hn::IfThenElseZero(place > above, all(weights[first + j])), inverse);
  }
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
