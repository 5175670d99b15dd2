// The roots between poles, one in each SIMD lane. A root is origin + sign t, where origin is its nearest pole, and
// g(t) = sign f(origin + sign t) is the mirrored function of schemes-inl.h. lo < t < hi brackets it throughout.
#include "secular/roots.h"

#include "runtime/error.h"
#include "secular/outer_root.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "secular/roots.cc"
#include <hwy/foreach_target.h>

#include "secular/schemes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

// The hybrid scheme changes its model when a step leaves more than this share of g. The value is Li's (section 3.4).
constexpr double kSlowProgress = 0.1;
// A bracket that still starts at 0 has no geometric mean, so bisection tries this share of its upper end. It is below
// 1/2 because a root can lie orders of magnitude closer to its pole.
constexpr double kShrinkToPole = 0.125;
// Over a longer step, as a share of t, g'' may change too much for a secant to stand for it.
constexpr double kLongestSecant = 0.125;
// The step with three poles is an iteration of its own, which the whole SIMD vector waits for. It saves evaluations
// only where the pole behind is nearer to the root's pole than this multiple of t.
constexpr double kClosePole = 1;

// A vector of neighbouring roots, from the initial guess to the last step.
class RootGroup {
 public:
  HWY_INLINE RootGroup() {}  // NOLINT(modernize-use-equals-default)

  // Sums all terms but those of the two poles beside each root, midway between these. start() follows.
  template <Family kFamily>
  HWY_INLINE void sum_midway(const LeafEquation& leaf, Index first) {
    const SecularEquation& equation = leaf.equation;
    constexpr bool kRefines = kFamily == Family::kHybrid;
    first_ = first;
    const Vec poles = load(equation.poles + first);
    const Vec half = (load(equation.poles + first + 1) - poles) * all(0.5);
    Partial left = no_terms();
    Partial right = no_terms();
    evaluate<kRefines ? 2 : 0, kRefines ? 1 : 0>(leaf, first, poles, half, counting_from(0), counting_from(1), left,
                                                 right);
    left_ = left;
    right_ = right;
  }

  // Sums all terms but that of the nearest pole, at t. iterate() follows.
  template <Family kFamily>
  HWY_INLINE void sum(const LeafEquation& leaf) {
    constexpr int kDerivatives = kFamily == Family::kGragg ? 2 : 1;
    Partial left = no_terms();
    Partial right = no_terms();
    evaluate<kDerivatives>(leaf, first_, origin_, sign_ * t_, nearest_, nearest_, left, right);
    left_ = left;
    right_ = right;
  }

  // Li's section 4: the sign of f midway between two poles picks the nearest. The guess is the root of their two terms
  // plus the midway value of all others.
  template <Family kFamily>
  HWY_INLINE void start(const SecularEquation& equation, Index count) {
    const Index first = first_;
    const double* poles = equation.poles + first;
    const double* weights = equation.weights + first;
    const Vec lane = counting_from(0);
    const Vec gap = load(poles + 1) - load(poles);
    const Vec half = gap * all(0.5);
    const Partial left = left_;
    const Partial right = right_;
    const Vec others = (equation.tip ? (load(poles) - all(*equation.tip)) + half : all(1)) + (left.value + right.value);
    const Mask mirrored = hn::MulAdd(others, half, load(weights + 1) - load(weights)) < zero();

    sign_ = hn::IfThenElse(mirrored, all(-1), all(1));
    origin_ = hn::IfThenElse(mirrored, load(poles + 1), load(poles));
    nearest_ = hn::IfThenElse(mirrored, lane + all(1), lane);
    near_.mirrored = mirrored;
    near_.weight = hn::IfThenElse(mirrored, load(weights + 1), load(weights));
    near_.ahead = gap;
    near_.behind = hn::IfThenElse(mirrored, origin_ - load(poles + 2), load(poles - 1) - origin_);
    near_.behind_weight = hn::IfThenElse(mirrored, load(weights + 2), load(weights - 1));
    lo_ = zero();
    hi_ = half;
    const Vec c = sign_ * others;
    const Vec guess = root_between_poles(hn::MulAdd(c, gap, load(weights) + load(weights + 1)), near_.weight * gap, c);
    t_ = hn::IfThenElse(hn::And(guess > zero(), guess < half), guess, half);
    if constexpr (kFamily == Family::kHybrid)
      refine_guess(c, mirror(left, right), mirror(right, left),
                   hn::IfThenElse(mirrored, load(weights), load(weights + 1)), equation.tip ? 1 : 0);
    previous_t_ = previous_slope_ = zero();
    iterations_ = zero();
    previous_value_ = zero();
    active_ = hn::FirstN(Tag(), count);
  }

  bool is_active() const { return any(active_); }

  template <Family kFamily>
  HWY_INLINE void iterate(const SecularEquation& equation, Scheme scheme, Index iteration) {
    Vec size;
    const Sample g = sample(equation, size);
    const Vec value = g.value();
    lo_ = hn::IfThenElse(value < zero(), t_, lo_);
    hi_ = hn::IfThenElse(value > zero(), t_, hi_);
    const Mask vanishes = hn::Abs(value) <= hn::MulAdd(all(kEps) * t_, g.slope(), all(kResidualEps) * size);
    const Mask bracket_is_tight = hi_ - lo_ <= all(2 * kEps) * hi_;
    const Mask going_on = hn::AndNot(hn::Or(vanishes, bracket_is_tight), active_);
    iterations_ = iterations_ + hn::IfThenElseZero(going_on, all(1));
    active_ = hn::AndNot(take_last_step(g, iteration, std::max(equation.root_error, kLastStep * kLastStep)), going_on);
    if (!any(active_)) return;

    if constexpr (kFamily == Family::kHybrid) choose(g, iteration);
    const Vec next = t_ + step<kFamily>(scheme, near_, g, hybrid_, active_);
    const bool bisect = iteration >= kPatience && iteration % 2 == 0;
    const Mask is_usable = hn::And(hn::And(next > lo_, next < hi_), hn::FirstN(Tag(), bisect ? 0 : kLanes));
    t_ = hn::IfThenElse(active_, next, t_);
    if (const Mask strays = hn::AndNot(is_usable, active_); HWY_UNLIKELY(any(strays))) {
      // Bisect by the geometric mean, as the bracket may span many powers of ten.
      const Vec middle = hn::IfThenElse(lo_ > zero(), hn::Sqrt(lo_ * hi_), hi_ * all(kShrinkToPole));
      t_ = hn::IfThenElse(strays, middle, t_);
    }
  }

  void finish(Index count, double* offsets, RootCounts& counts) const {
    alignas(64) double found[kLanes];
    alignas(64) double taken[kLanes];
    store(sign_ * t_, found);
    store(iterations_, taken);
    for (Index i = 0; i < std::min(count, kLanes); ++i) {
      offsets[first_ + i] = found[i];
      counts.add_root(static_cast<Index>(taken[i]));
    }
  }

 private:
  // One step on a model in place of g, which saves about one evaluation of g. The terms of the two nearest poles are
  // exact. The sums behind and ahead each become one pole, placed to match their two derivatives midway, where all
  // other terms add up to `others`. `linear` is the slope of an arrowhead's linear term.
  HWY_INLINE void refine_guess(Vec others, const Partial& behind, const Partial& ahead, Vec weight_ahead,
                               double linear) {
    const Vec dx = t_ - hi_;
    // Each side changes by slope dx u, and its slope becomes slope u^2, with u = 1 / (1 - dx curve / slope).
    const auto u_of = [&](const Partial& side) {
      return hn::IfThenElseZero(side.slope > zero(), side.slope / hn::NegMulAdd(dx, side.curve, side.slope));
    };
    const Vec u_behind = u_of(behind);
    const Vec u_ahead = u_of(ahead);
    const Vec to_ahead = near_.ahead - t_;
    Vec inverse = t_;
    Vec inverse_ahead = to_ahead;
    invert_both(inverse, inverse_ahead);
    const Vec nearest = near_.weight * inverse;
    const Vec next = weight_ahead * inverse_ahead;
    const Vec rest = hn::MulAdd(dx, behind.slope * u_behind + ahead.slope * u_ahead + all(linear), others + next);
    const Vec slope_behind = behind.slope * u_behind * u_behind;
    const Vec slope_ahead = hn::MulAdd(next, inverse_ahead, hn::MulAdd(ahead.slope * u_ahead, u_ahead, all(linear)));
    const Vec rest_slope = slope_behind + slope_ahead;
    const Vec refined =
        t_ + two_pole_step(rest - nearest, hn::MulAdd(nearest, inverse, rest_slope), hn::Neg(t_), to_ahead,
                           hn::NegMulAdd(to_ahead, slope_ahead, hn::MulAdd(t_, slope_behind, rest)));
    t_ = hn::IfThenElse(hn::And(refined > zero(), refined < hi_), refined, t_);
  }

  // Ends the lanes where one more step, with no evaluation after it, is sure to leave less than `error` times t. All
  // other poles are at least t away, so in units of t Newton's step d errs by d^2. With g'' from the slopes here and at
  // the last point, h away, Halley's step errs by about d^2 h.
  HWY_INLINE Mask take_last_step(const Sample& g, Index iteration, double error) {
    const Vec inverse_slope = all(1) / g.slope();
    const Vec newton = hn::Neg(g.value()) * inverse_slope;
    const Vec d = hn::Abs(newton) * g.inverse_t;
    const Vec moved = t_ - previous_t_;
    const Vec h = hn::Abs(moved) * g.inverse_t;
    const Mask has_secant = hn::And(d <= h, hn::And(h > zero(), h <= all(iteration > 0 ? kLongestSecant : 0)));
    const Mask by_halley = hn::And(has_secant, d * d * h <= all(error));
    const Mask is_last = hn::And(active_, hn::Or(by_halley, d * d <= all(error)));
    const Vec curve = all(0.5) * (g.rest_slope() - previous_slope_) / moved - g.nearest_slope * g.inverse_t;
    const Vec correction = hn::IfThenElseZero(by_halley, curve * inverse_slope * newton * newton);
    previous_t_ = t_;
    previous_slope_ = g.rest_slope();
    t_ = hn::IfThenElse(is_last, t_ + (newton - correction), t_);
    return is_last;
  }

  // `size` is the sum of the sizes of g's terms.
  HWY_INLINE Sample sample(const SecularEquation& equation, Vec& size) const {
    const Partial left = left_;
    const Partial right = right_;
    const Vec offset = sign_ * t_;
    Sample g;
    g.t = t_;
    const Vec inverse = all(1) / t_;
    g.inverse_t = inverse;
    g.nearest = near_.weight * inverse;
    g.nearest_slope = g.nearest * inverse;
    g.behind = mirror(left, right);
    g.ahead = mirror(right, left);
    Vec constant = all(1);
    size = (right.value - left.value) + g.nearest;
    if (equation.tip) {
      constant = (origin_ - all(*equation.tip)) + offset;
      size = size + hn::Abs(origin_ - all(*equation.tip)) + t_;
      // The linear term counts as a pole infinitely far ahead.
      g.ahead.slope = g.ahead.slope + all(1);
    } else {
      size = size + constant;
    }
    g.rest = sign_ * (constant + (left.value + right.value));
    return g;
  }

  HWY_INLINE Partial mirror(const Partial& plain, const Partial& mirrored) const {
    return {hn::IfThenElse(near_.mirrored, hn::Neg(mirrored.value), plain.value),
            hn::IfThenElse(near_.mirrored, mirrored.slope, plain.slope),
            hn::IfThenElse(near_.mirrored, hn::Neg(mirrored.curve), plain.curve)};
  }

  // Li's section 3.4: use three poles if g without its nearest term is not positive at the guess, and
  // the pole behind is close. Start with the fixed
  // weight method, and swap it with the middle way whenever g keeps its sign and falls slowly.
  HWY_INLINE void choose(const Sample& g, Index iteration) {
    if (iteration == 0) {
      const Mask is_close = hn::And(near_.behind_weight > zero(), hn::Neg(near_.behind) < all(kClosePole) * t_);
      hybrid_.three_poles = hn::And(g.rest <= zero(), is_close);
      hybrid_.middle_way = hn::FirstN(Tag(), 0);
    } else {
      const Mask is_slow = hn::And(g.value() * previous_value_ > zero(),
                                   hn::Abs(g.value()) > all(kSlowProgress) * hn::Abs(previous_value_));
      hybrid_.middle_way = hn::Xor(hybrid_.middle_way, is_slow);
    }
    previous_value_ = g.value();
  }

  Partial left_, right_;
  Neighbours near_;
  Vec sign_, origin_;
  Vec nearest_;  // the nearest pole, counted from pole first_
  Vec t_, lo_, hi_;
  Vec previous_t_, previous_value_, previous_slope_;
  Vec iterations_;
  HybridState hybrid_;
  Mask active_;
  Index first_;
};

// A step is a long chain of dependent divisions and square roots. All groups sum first and then all step, so that the
// processor overlaps their chains.
template <Family kFamily>
void iterate_groups(const SecularEquation& equation, const fmm::LeafField& field, Scheme scheme, RootGroup* groups,
                    Index roots) {
  const Index count = ceil_div(roots, kLanes);
  const LeafEquation leaf(equation, field, kFamily == Family::kGragg);
  for (Index g = 0; g < count; ++g) groups[g].sum_midway<kFamily>(leaf, field.leaf->begin + g * kLanes);
  for (Index g = 0; g < count; ++g) groups[g].start<kFamily>(equation, roots - g * kLanes);
  RootGroup* active[fmm::kMaxLeaf / kLanes];
  Index remaining = count;
  for (Index g = 0; g < count; ++g) active[g] = &groups[g];
  for (Index iteration = 0; iteration < kMaxIterations; ++iteration) {
    for (Index g = 0; g < remaining; ++g) active[g]->sum<kFamily>(leaf);
    for (Index g = 0; g < remaining; ++g) active[g]->iterate<kFamily>(equation, scheme, iteration);
    Index kept = 0;
    for (Index g = 0; g < remaining; ++g) {
      active[kept] = active[g];
      kept += active[g]->is_active() ? 1 : 0;
    }
    remaining = kept;
    if (remaining == 0) return;
  }
  fail(SDC_ERR_NO_CONVERGENCE, "a root of a secular equation with ", equation.count, " poles, among roots ",
       field.leaf->begin, " to ", field.leaf->end - 1, ", did not converge in ", kMaxIterations, " iterations");
}

}  // namespace

void solve_leaf(const SecularEquation& equation, const fmm::LeafField& field, Scheme scheme, double* offsets,
                RootCounts& counts) {
  const Index begin = field.leaf->begin;
  const Index roots = std::min<Index>(field.leaf->end, equation.count - 1) - begin;
  const Index count = ceil_div(roots, kLanes);
  RootGroup groups[fmm::kMaxLeaf / kLanes];
  const auto iterate = scheme == Scheme::kHybrid  ? iterate_groups<Family::kHybrid>
                       : scheme == Scheme::kGragg ? iterate_groups<Family::kGragg>
                                                  : iterate_groups<Family::kTwoPoles>;
  iterate(equation, field, scheme, groups, roots);
  RootCounts in_leaf;
  for (Index g = 0; g < count; ++g) groups[g].finish(roots - g * kLanes, offsets, in_leaf);
  counts += in_leaf;
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(solve_leaf);

RootCounts find_roots(const SecularEquation& equation, const fmm::BoxTree& tree, double* offsets, Context& context,
                      Scratch& scratch, int threads) {
  // How often a long solve checks for cancellation.
  constexpr Index kRootsPerPoll = 1 << 16;
  struct alignas(64) Worker {
    RootCounts counts;
  };
  Scratch::Frame frame(scratch);
  auto* workers = frame.take<Worker>(threads);
  std::uninitialized_fill_n(workers, threads, Worker{});
  const Scheme scheme = context.options().secular;
  const auto visit = [&](const fmm::LeafField& field, int worker) {
    HWY_DYNAMIC_DISPATCH(solve_leaf)(equation, field, scheme, offsets, workers[worker].counts);
    if (field.leaf->begin / kRootsPerPoll != field.leaf->end / kRootsPerPoll) context.advance();
  };
  fmm::for_each_leaf_field(equation.poles, equation.weights, tree, scheme == Scheme::kGragg ? 2 : 1, scratch, threads,
                           std::cref(visit));
  RootCounts counts;
  for (int worker = 0; worker < threads; ++worker) counts += workers[worker].counts;
  offsets[equation.count - 1] = find_outer_root(equation, true, counts);
  if (equation.tip) offsets[equation.count] = find_outer_root(equation, false, counts);
  return counts;
}

}  // namespace sdc
#endif
