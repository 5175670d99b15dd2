// A column at a time. Complex columns are treated as real ones: with u = i v, the product v^H x is v.x + i u.x, and a
// complex multiple of v is a real combination of v and u.
#include "dense/panel_qr.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/panel_qr.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

HWY_INLINE double dot(const double* x, const double* y, Index count) {
  const hn::CappedTag<double, 8> d;
  constexpr Index kLanes = hn::MaxLanes(d);
  auto even = hn::Zero(d);
  auto odd = hn::Zero(d);
  Index i = 0;
  for (; i + 2 * kLanes <= count; i += 2 * kLanes) {
    even = hn::MulAdd(hn::LoadU(d, x + i), hn::LoadU(d, y + i), even);
    odd = hn::MulAdd(hn::LoadU(d, x + i + kLanes), hn::LoadU(d, y + i + kLanes), odd);
  }
  for (; i + kLanes <= count; i += kLanes) even = hn::MulAdd(hn::LoadU(d, x + i), hn::LoadU(d, y + i), even);
  double rest = 0;
  for (; i < count; ++i) rest += x[i] * y[i];
  return hn::GetLane(hn::SumOfLanes(d, even + odd)) + rest;
}

// The part of a reflector's vector that lies below its 1.
template <class T>
class Tail {
 public:
  explicit Tail(Index most_rows) : turned_(kIsComplex<T> ? most_rows : 0) {}

  void scale_and_hold(T* v, Index rows, T scale) {
    for (Index i = 0; i < rows; ++i) v[i] = times(v[i], scale);
    if constexpr (kIsComplex<T>) {
      for (Index i = 0; i < rows; ++i) turned_[i] = {-v[i].imag(), v[i].real()};
    }
    v_ = parts(v);
    count_ = rows * kParts<T>;
  }
  // v^H x.
  T times_column(const T* x) const {
    if constexpr (kIsComplex<T>) return {dot(v_, parts(x), count_), dot(parts(turned_.data()), parts(x), count_)};
    return dot(v_, parts(x), count_);
  }
  // x -= weight v.
  void subtract_from(T* x, T weight) const {
    double* HWY_RESTRICT to = reinterpret_cast<double*>(x);
    const double* u = parts(turned_.data());
    for (Index i = 0; i < count_; ++i)
      to[i] -= kIsComplex<T> ? std::real(weight) * v_[i] + std::imag(weight) * u[i] : std::real(weight) * v_[i];
  }
  static const double* parts(const T* x) { return reinterpret_cast<const double*>(x); }

 private:
  Buffer<T> turned_;
  const double* v_ = nullptr;
  Index count_ = 0;
};

template <class T>
void factor(View<T> a, View<T> t) {
  Tail<T> tail(a.rows);
  for (Index j = 0; j < t.rows; ++j) {
    const Index rows = a.rows - j - 1;
    T* const below = a.col(j) + j + 1;
    const double square = dot(Tail<T>::parts(below), Tail<T>::parts(below), rows * kParts<T>);
    std::fill_n(t.col(j), j + 1, T{});
    const Householder<T> h(a(j, j), square);
    const T tau = t(j, j) = h.tau;
    tail.scale_and_hold(below, rows, h.scale);
    a(j, j) = h.beta;
    if (tau == T{}) continue;
    for (Index k = 0; k < a.cols; ++k) {
      if (k == j) continue;
      const T weight = times(conjugate(tau), a(j, k) + tail.times_column(a.col(k) + j + 1));
      if (k < j) {
        for (Index i = 0; i <= k; ++i) t(i, j) -= times(t(i, k), conjugate(weight));
      } else {
        a(j, k) -= weight;
        tail.subtract_from(a.col(k) + j + 1, weight);
      }
    }
  }
}

template <class T>
void advance(View<T> a, Index first_row, const PanelStep<T>& step, T* products) {
  Tail<T> tail(a.rows);
  const Index j = step.column;
  if (j > 0) {
    tail.scale_and_hold(a.col(j - 1), a.rows, step.scale);
    for (Index k = j; k < a.cols; ++k) tail.subtract_from(a.col(k), step.weights[k]);
  }
  if (j == a.cols) return;
  const Index top = first_row == j ? 1 : 0;
  tail.scale_and_hold(a.col(j) + top, a.rows - top, 1);
  for (Index k = j; k < a.cols; ++k) products[k] += tail.times_column(a.col(k) + top);
}

}  // namespace

void advance_real(View<double> a, Index first_row, const PanelStep<double>& step, double* products) {
  advance(a, first_row, step, products);
}
void advance_complex(View<Complex> a, Index first_row, const PanelStep<Complex>& step, Complex* products) {
  advance(a, first_row, step, products);
}
void factor_real(View<double> a, View<double> t) { factor(a, t); }
void factor_complex(View<Complex> a, View<Complex> t) { factor(a, t); }

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(factor_real);
HWY_EXPORT(factor_complex);
HWY_EXPORT(advance_real);
HWY_EXPORT(advance_complex);

void advance_panel_qr(View<double> a, Index first_row, const PanelStep<double>& step, double* products) {
  HWY_DYNAMIC_DISPATCH(advance_real)(a, first_row, step, products);
}
void advance_panel_qr(View<Complex> a, Index first_row, const PanelStep<Complex>& step, Complex* products) {
  HWY_DYNAMIC_DISPATCH(advance_complex)(a, first_row, step, products);
}

void factor_panel_qr(View<double> a, View<double> t) { HWY_DYNAMIC_DISPATCH(factor_real)(a, t); }
void factor_panel_qr(View<Complex> a, View<Complex> t) { HWY_DYNAMIC_DISPATCH(factor_complex)(a, t); }

}  // namespace sdc
#endif
