// A sum of 32 terms w_j / (y_j + z) as eight quotients of polynomials in z, four terms in each. Horner's rule takes
// half the operations of the terms. All y_j and z have one sign, as the distances of sources and of a target from a
// border between them do, so nothing cancels in the polynomials that does not in the sum.
#if defined(SDC_FMM_QUOTIENTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SDC_FMM_QUOTIENTS_INL_H
#undef SDC_FMM_QUOTIENTS_INL_H
#else
#define SDC_FMM_QUOTIENTS_INL_H
#endif

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {

class Quotients {
 public:
  static constexpr Index kTerms = 32;

  // y(j) and w(j) give a SIMD vector from term j on.
  template <class Distances, class Weights>
  HWY_INLINE void set(const Distances& y, const Weights& w) {
    for (Index g = 0; g < kCount; g += kLanes) {
      // Two terms are (slope z + constant) / (z^2 + sum z + product).
      Vec slope[2], constant[2], sum[2], product[2];
#pragma GCC unroll 2
      for (Index k = 0; k < 2; ++k) {
        const Index first = g + 2 * k * kCount;
        const Vec distances[2] = {y(first), y(first + kCount)};
        const Vec weights[2] = {w(first), w(first + kCount)};
        slope[k] = weights[0] + weights[1];
        constant[k] = crossed(weights, distances);
        sum[k] = distances[0] + distances[1];
        product[k] = distances[0] * distances[1];
      }
      store(crossed(constant, product), above_[0] + g);
      store(crossed(constant, sum) + crossed(slope, product), above_[1] + g);
      store(crossed(slope, sum) + (constant[0] + constant[1]), above_[2] + g);
      store(slope[0] + slope[1], above_[3] + g);
      store(product[0] * product[1], below_[0] + g);
      store(crossed(sum, product), below_[1] + g);
      store(hn::MulAdd(sum[0], sum[1], product[0] + product[1]), below_[2] + g);
      store(sum[0] + sum[1], below_[3] + g);
    }
  }

  template <Index kVectors>
  HWY_INLINE void add_values(const Vec (&z)[kVectors], Vec (&values)[kVectors]) const {
    // Unrolled, this loop would have its coefficients spread over more vectors than there are registers.
#pragma GCC unroll 1
    for (Index g = 0; g < kCount; ++g) {
#pragma GCC unroll 4
      for (Index v = 0; v < kVectors; ++v) {
        Vec above = all(above_[3][g]);
        Vec below = z[v] + all(below_[3][g]);
#pragma GCC unroll 3
        for (Index k = 2; k >= 0; --k) {
          above = hn::MulAdd(above, z[v], all(above_[k][g]));
          below = hn::MulAdd(below, z[v], all(below_[k][g]));
        }
        values[v] = values[v] + above / below;
      }
    }
  }

  // Also adds the sum of w_j / (y_j + z)^2 to `slope`. That errs by about eps times the value over the least y_j + z.
  HWY_INLINE void add_value_and_slope(Vec z, Vec& value, Vec& slope) const {
    Vec total = zero();
#pragma GCC unroll 1
    for (Index g = 0; g < kCount; ++g) {
      Vec above_slope = all(above_[3][g]);
      Vec above = hn::MulAdd(above_slope, z, all(above_[2][g]));
      Vec below = z + all(below_[3][g]);
      Vec below_slope = z + below;
      below = hn::MulAdd(below, z, all(below_[2][g]));
#pragma GCC unroll 2
      for (Index k = 1; k >= 0; --k) {
        above_slope = hn::MulAdd(above_slope, z, above);
        above = hn::MulAdd(above, z, all(above_[k][g]));
        below_slope = hn::MulAdd(below_slope, z, below);
        below = hn::MulAdd(below, z, all(below_[k][g]));
      }
      const Vec inverse = all(1) / below;
      const Vec quotient = above * inverse;
      total = total + quotient;
      slope = hn::MulAdd(hn::MulSub(quotient, below_slope, above_slope), inverse, slope);
    }
    value = value + total;
  }

 private:
  // Quotient g has the terms g, g + kCount, ...
  static constexpr Index kCount = kTerms / 4;

  static HWY_INLINE Vec crossed(const Vec* a, const Vec* b) { return hn::MulAdd(a[0], b[1], a[1] * b[0]); }

  // The coefficients, from the constant up. The leading one of the denominator is 1.
  alignas(64) double above_[4][kCount];
  alignas(64) double below_[4][kCount];
};

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
