// See elimination.h. A complex column counts as twice as many doubles: c conj(l) = c re(l) - (i c) im(l).
#include "shifted/elimination.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shifted/elimination.cc"
#include <hwy/foreach_target.h>

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

using namespace fmm::HWY_NAMESPACE;

static_assert(kLanes <= kColumnPadding);

template <class T>
HWY_INLINE void subtract(T* column, Index below, Index stride, double inverse_pivot, T* spare) {
  if constexpr (kIsComplex<T>) {
    for (Index i = 1; i <= below + kLanes / 2; ++i) spare[i] = {-column[i].imag(), column[i].real()};
  }
  for (Index i = 1; i <= below; ++i) {
    const T multiplier = column[i] * inverse_pivot;
    const auto* from = reinterpret_cast<const double*>(column + i);
    auto* to = reinterpret_cast<double*>(column + i * stride);
    const Index length = (below - i + 1) * kParts<T>;
    for (Index k = 0; k < length; k += kLanes) {
      Vec entries = hn::NegMulAdd(load(from + k), all(std::real(multiplier)), load(to + k));
      if constexpr (kIsComplex<T>) {
        entries = hn::MulAdd(load(reinterpret_cast<const double*>(spare + i) + k), all(multiplier.imag()), entries);
      }
      store(entries, to + k);
    }
  }
}

template <class T>
HWY_INLINE Index eliminate(const BandRun<T> run, Index& negatives) {
  const Index kd = run.half_bandwidth;
  Index found = 0;
  Index j = 0;
  for (; j < run.count; ++j) {
    T* column = run.columns + j * run.stride;
    const PivotRule rule{run.scales[j], run.growth};
    const double inverse = 1 / rule.usable(std::real(column[0]));
    Vec largest = zero();
    for (Index k = 0; k < kd * kParts<T>; k += kLanes) {
      largest = hn::Max(largest, hn::Abs(load(reinterpret_cast<const double*>(column + 1) + k)));
    }
    if (!rule.accepts(inverse, hn::GetLane(hn::MaxOfLanes(Tag(), largest)))) break;
    subtract(column, kd, run.stride, inverse, run.spare);
    found += inverse < 0 ? 1 : 0;
    T* factors = run.factors + j * (kd + 1);
    factors[0] = inverse;
    for (Index i = 1; i <= kd; ++i) factors[i] = column[i] * inverse;
  }
  negatives += found;
  return j;
}

void subtract_real(double* column, Index below, Index stride, double inverse_pivot, double* spare) {
  subtract(column, below, stride, inverse_pivot, spare);
}
void subtract_complex(Complex* column, Index below, Index stride, double inverse_pivot, Complex* spare) {
  subtract(column, below, stride, inverse_pivot, spare);
}
Index eliminate_real(const BandRun<double>& run, Index& negatives) { return eliminate(run, negatives); }
Index eliminate_complex(const BandRun<Complex>& run, Index& negatives) { return eliminate(run, negatives); }

}  // namespace
}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(subtract_real);
HWY_EXPORT(subtract_complex);
HWY_EXPORT(eliminate_real);
HWY_EXPORT(eliminate_complex);

template <>
void subtract_column(double* column, Index below, Index stride, double inverse_pivot, double* spare) {
  HWY_DYNAMIC_DISPATCH(subtract_real)(column, below, stride, inverse_pivot, spare);
}

template <>
void subtract_column(Complex* column, Index below, Index stride, double inverse_pivot, Complex* spare) {
  HWY_DYNAMIC_DISPATCH(subtract_complex)(column, below, stride, inverse_pivot, spare);
}

template <>
Index eliminate_run(const BandRun<double>& run, Index& negatives) {
  return HWY_DYNAMIC_DISPATCH(eliminate_real)(run, negatives);
}

template <>
Index eliminate_run(const BandRun<Complex>& run, Index& negatives) {
  return HWY_DYNAMIC_DISPATCH(eliminate_complex)(run, negatives);
}

}  // namespace sdc
#endif
