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

// A vector of neighbouring roots, from the initial guess to the last step.
class RootGroup {
 public:
  // Li's section 4: the sign of f midway between two poles picks the nearest. The guess is the root of their two terms
  // plus the midway value of all others.
  void start(const SecularEquation& equation, const fmm::LeafField& field, Index first, Index count) {
    first_ = first;
    const double* poles = equation.poles + first;
    const double* weights = equation.weights + first;
    const Vec lane = counting_from(0);
    const Vec gap = load(poles + 1) - load(poles);
    const Vec half = gap * all(0.5);
    Partial left = no_terms();
    Partial right = no_terms();
    evaluate<0>(equation, field, first, load(poles), half, lane, lane + all(1), left, right);
    const Vec others = (equation.tip ? (load(poles) - all(*equation.tip)) + half : all(1)) + (left.value + right.value);
    const Mask mirrored = hn::MulAdd(others, half, load(weights + 1) - load(weights)) < zero();

    sign_ = hn::IfThenElse(mirrored, all(-1), all(1));
    origin_ = hn::IfThenElse(mirrored, load(poles + 1), load(poles));
    nearest_ = hn::IfThenElse(mirrored, lane + all(1), lane);
    near_ = {mirrored, hn::IfThenElse(mirrored, load(weights + 1), load(weights)), gap,
             hn::IfThenElse(mirrored, origin_ - load(poles + 2), load(poles - 1) - origin_),
             hn::IfThenElse(mirrored, load(weights + 2), load(weights - 1))};
    lo_ = zero();
    hi_ = half;
    const Vec c = sign_ * others;
    const Vec guess = root_between_poles(hn::MulAdd(c, gap, load(weights) + load(weights + 1)), near_.weight * gap, c);
    t_ = hn::IfThenElse(hn::And(guess > zero(), guess < half), guess, half);
    iterations_ = zero();
    previous_value_ = zero();
    active_ = hn::FirstN(Tag(), count);
  }

  bool is_active() const { return any(active_); }

  template <Scheme kScheme>
  HWY_INLINE void iterate(const SecularEquation& equation, const fmm::LeafField& field, Index iteration) {
    Vec size;
    const Sample g = sample < kScheme == Scheme::kGragg ? 2 : 1 > (equation, field, size);
    const Vec value = g.value();
    lo_ = hn::IfThenElse(value < zero(), t_, lo_);
    hi_ = hn::IfThenElse(value > zero(), t_, hi_);
    const Mask vanishes = hn::Abs(value) <= hn::MulAdd(all(kEps) * t_, g.slope(), all(kResidualEps) * size);
    const Mask bracket_is_tight = hi_ - lo_ <= all(2 * kEps) * hi_;
    const Mask going_on = hn::AndNot(hn::Or(vanishes, bracket_is_tight), active_);
    iterations_ = iterations_ + hn::IfThenElseZero(going_on, all(1));
    // The last step is Newton's, which needs no model and no further evaluation.
    const Mask is_last = hn::And(active_, hn::Abs(value) <= all(kLastStep) * t_ * g.slope());
    t_ = hn::IfThenElse(is_last, t_ - value / g.slope(), t_);
    active_ = hn::AndNot(is_last, going_on);
    if (!any(active_)) return;

    if constexpr (kScheme == Scheme::kHybrid) choose(g, iteration);
    const Vec next = t_ + step<kScheme>(near_, g, hybrid_, active_);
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
  // `size` is the sum of the sizes of g's terms.
  template <int kDerivatives>
  HWY_INLINE Sample sample(const SecularEquation& equation, const fmm::LeafField& field, Vec& size) const {
    Partial left = no_terms();
    Partial right = no_terms();
    const Vec offset = sign_ * t_;
    evaluate<kDerivatives>(equation, field, first_, origin_, offset, nearest_, nearest_, left, right);
    Sample g;
    g.t = t_;
    const Vec inverse = all(1) / t_;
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

  // Li's section 3.4: use three poles if g without its nearest term is not positive at the guess. Start with the fixed
  // weight method, and swap it with the middle way whenever g keeps its sign and falls slowly.
  HWY_INLINE void choose(const Sample& g, Index iteration) {
    if (iteration == 0) {
      hybrid_ = {hn::And(g.rest <= zero(), near_.behind_weight > zero()), hn::FirstN(Tag(), 0)};
    } else {
      const Mask is_slow = hn::And(g.value() * previous_value_ > zero(),
                                   hn::Abs(g.value()) > all(kSlowProgress) * hn::Abs(previous_value_));
      hybrid_.middle_way = hn::Xor(hybrid_.middle_way, is_slow);
    }
    previous_value_ = g.value();
  }

  Neighbours near_;
  Vec sign_, origin_;
  Vec nearest_;  // the nearest pole, counted from pole first_
  Vec t_, lo_, hi_;
  Vec previous_value_;
  Vec iterations_;
  HybridState hybrid_;
  Mask active_;
  Index first_;
};

// The groups take turns, so that the divisions of one overlap the long dependent chain in the step of another.
template <Scheme kScheme>
void iterate_groups(const SecularEquation& equation, const fmm::LeafField& field, RootGroup* groups, Index count) {
  for (Index iteration = 0; iteration < kMaxIterations; ++iteration) {
    bool is_active = false;
    for (Index g = 0; g < count; ++g) {
      if (groups[g].is_active()) groups[g].iterate<kScheme>(equation, field, iteration);
    }
    for (Index g = 0; g < count; ++g) is_active |= groups[g].is_active();
    if (!is_active) return;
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
  for (Index g = 0; g < count; ++g) groups[g].start(equation, field, begin + g * kLanes, roots - g * kLanes);
  // In the order of the enumerators.
  static constexpr std::array kIterations{iterate_groups<Scheme::kHybrid>,      iterate_groups<Scheme::kMiddleWay>,
                                          iterate_groups<Scheme::kFixedWeight>, iterate_groups<Scheme::kGragg>,
                                          iterate_groups<Scheme::kLeft>,        iterate_groups<Scheme::kRight>};
  kIterations[static_cast<int>(scheme)](equation, field, groups, count);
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
