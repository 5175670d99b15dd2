// See doubled_update.h. A complex row counts as twice as many real numbers: conj(c) l = re(c) l - im(c) (i l).
#include "shifted/doubled_update.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shifted/doubled_update.cc"
#include <hwy/foreach_target.h>

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

using namespace fmm::HWY_NAMESPACE;

// y += c x.
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3 || (HWY_ARCH_ARM_A64 && HWY_TARGET < HWY_EMU128)
// These targets have a fused multiply-add, which gives the error of a product. The compiler may also fuse the steps of
// exact_product, and so spoil it.
template <class Lanes>
HWY_INLINE void add_lanes(Lanes lanes, Doubled c, const Doubled* x, Doubled* y) {
  hn::Vec<Lanes> x_hi, x_lo, y_hi, y_lo;
  // GCC 12 for aarch64 never finishes compiling interleaved loads and stores of one lane.
  constexpr bool kIsOne = hn::MaxLanes(Lanes()) == 1;
  if constexpr (kIsOne) {
    x_hi = hn::Set(lanes, x->hi), x_lo = hn::Set(lanes, x->lo);
    y_hi = hn::Set(lanes, y->hi), y_lo = hn::Set(lanes, y->lo);
  } else {
    hn::LoadInterleaved2(lanes, &x->hi, x_hi, x_lo);
    hn::LoadInterleaved2(lanes, &y->hi, y_hi, y_lo);
  }
  const auto c_hi = hn::Set(lanes, c.hi);
  const auto product = c_hi * x_hi;
  auto small = hn::MulAdd(c_hi, x_lo, hn::MulAdd(hn::Set(lanes, c.lo), x_hi, hn::MulSub(c_hi, x_hi, product)));
  const auto sum = y_hi + product;
  const auto added = sum - y_hi;
  small = ((y_hi - (sum - added)) + (product - added)) + (small + y_lo);
  const auto hi = sum + small;
  const auto lo = small - (hi - sum);
  if constexpr (kIsOne) {
    *y = {hn::GetLane(hi), hn::GetLane(lo)};
  } else {
    hn::StoreInterleaved2(hi, lo, lanes, &y->hi);
  }
}

HWY_INLINE void add_multiple(Doubled c, const Doubled* x, Index count, Doubled* y) {
  if (c.hi == 0) return;
  Index k = 0;
  for (; k + kLanes <= count; k += kLanes) add_lanes(Tag(), c, x + k, y + k);
  for (; k < count; ++k) add_lanes(hn::CappedTag<double, 1>(), c, x + k, y + k);
}
#else
HWY_INLINE void add_multiple(Doubled c, const Doubled* x, Index count, Doubled* y) {
  for (Index k = 0; k < count && c.hi != 0; ++k) y[k] = y[k] + c * x[k];
}
#endif

void update_real(const Doubled* c, const Doubled* l, Index order, Doubled* f) {
  for (Index i = 0; i < order; f += ++i) add_multiple(-c[i], l, i + 1, f);
}

void update_complex(const DoubledComplex* c, const DoubledComplex* l, Index order, DoubledComplex* f) {
  std::vector<DoubledComplex> turned(order);
  for (Index j = 0; j < order; ++j) turned[j] = {-l[j].im, l[j].re};
  for (Index i = 0; i < order; f += ++i) {
    add_multiple(-c[i].re, &l->re, 2 * (i + 1), &f->re);
    add_multiple(c[i].im, &turned[0].re, 2 * (i + 1), &f->re);
    f[i].im = {};
  }
}

}  // namespace
}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(update_real);
HWY_EXPORT(update_complex);

void subtract_outer_product(const Doubled* c, const Doubled* l, Index order, Doubled* f) {
  HWY_DYNAMIC_DISPATCH(update_real)(c, l, order, f);
}

void subtract_outer_product(const DoubledComplex* c, const DoubledComplex* l, Index order, DoubledComplex* f) {
  HWY_DYNAMIC_DISPATCH(update_complex)(c, l, order, f);
}

}  // namespace sdc
#endif
