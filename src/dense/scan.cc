#include "dense/scan.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/scan.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// x - x is zero unless x is infinite or NaN.
double largest_of(View<const double> a) {
  const hn::CappedTag<double, 8> d;
  const auto lanes = static_cast<Index>(hn::Lanes(d));
  auto largest = hn::Zero(d);
  auto poison = hn::Zero(d);
  const auto take = [&](decltype(largest) x) HWY_ATTR {
    largest = hn::Max(largest, hn::Abs(x));
    poison = hn::Add(poison, hn::Sub(x, x));
  };
  for (Index j = 0; j < a.cols; ++j) {
    Index i = 0;
    for (; i + lanes <= a.rows; i += lanes) take(hn::LoadU(d, &a(i, j)));
    for (; i < a.rows; ++i) take(hn::Set(d, a(i, j)));
  }
  return hn::GetLane(hn::MaxOfLanes(d, largest)) + hn::GetLane(hn::SumOfLanes(d, poison));
}

void scale_all(View<double> a, int exponent, double negligible) {
  const PowerOfTwo scale(exponent);
  for (Index j = 0; j < a.cols; ++j) {
    double* column = a.col(j);
    for (Index i = 0; i < a.rows; ++i) {
      const double part = scale(column[i]);
      column[i] = std::abs(part) < negligible ? 0 : part;
    }
  }
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(largest_of);
HWY_EXPORT(scale_all);

double scan_largest(View<const double> a) { return HWY_DYNAMIC_DISPATCH(largest_of)(a); }

void scale_and_flush(View<double> a, int exponent, double negligible) {
  HWY_DYNAMIC_DISPATCH(scale_all)(a, exponent, negligible);
}

}  // namespace sdc
#endif
