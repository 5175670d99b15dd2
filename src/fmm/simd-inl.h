// The SIMD vector of the kernels, and short names for Highway's operations on it. A lane is one double of a vector.
// Like every -inl.h file, this is compiled once for each SIMD target.
#if defined(SDC_FMM_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SDC_FMM_SIMD_INL_H
#undef SDC_FMM_SIMD_INL_H
#else
#define SDC_FMM_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include "fmm/box_tree.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kMaxLanes>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
inline constexpr Index kLanes = hn::MaxLanes(Tag());

// x in every lane.
HWY_INLINE Vec all(double x) { return hn::Set(Tag(), x); }
HWY_INLINE Vec zero() { return hn::Zero(Tag()); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vec v, double* to) { hn::StoreU(v, Tag(), to); }
using FloatTag = hn::Rebind<float, Tag>;
HWY_INLINE Vec load_floats(const float* from) { return hn::PromoteTo(Tag(), hn::LoadU(FloatTag(), from)); }
HWY_INLINE void store_as_floats(Vec v, float* to) { hn::StoreU(hn::DemoteTo(FloatTag(), v), FloatTag(), to); }
HWY_INLINE double sum_of(Vec v) { return hn::GetLane(hn::SumOfLanes(Tag(), v)); }
HWY_INLINE bool any(Mask m) { return !hn::AllFalse(Tag(), m); }
// first, first + 1, ...
HWY_INLINE Vec counting_from(Index first) {
  static constexpr double kSteps[kMaxLanes] = {0, 1, 2, 3, 4, 5, 6, 7};
  return load(kSteps) + all(static_cast<double>(first));
}

// Replaces a and b by their reciprocals with one division, the slowest instruction of every kernel.
HWY_INLINE void invert_both(Vec& a, Vec& b) {
  const Vec shared = all(1) / (a * b);
  const Vec inverse_a = b * shared;
  b = a * shared;
  a = inverse_a;
}

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
