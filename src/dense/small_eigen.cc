// Both triangles are kept, and reflectors are padded with zeros, so every loop runs over whole, aligned vectors.
#include "dense/small_eigen.h"

#include "dense/small_tridiagonal.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/small_eigen.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

template <class T>
class SmallEigen {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only what the order needs is set and used
  explicit SmallEigen(Index n) : n_(n), height_(round_up(n, kLanes)) {}

  void solve(View<T> a, double* values, bool vectors) {
    const double unit = read(a);
    for (Index k = 0; k < n_; ++k) reduce_column(k);
    if (vectors) form_q();
    const Index ld = kParts<T> * height_;
    diagonalize_small(d_.data(), e_.data(), {storage_.data(), vectors ? ld : 0, n_, ld});
    for (Index k = 0; k < n_; ++k) {
      const Index place = ascending_place(d_.data(), n_, k);
      values[place] = d_[k] * unit;
      for (Index i = 0; vectors && i < n_; ++i) a(i, place) = get(column(k), i);
    }
  }

 private:
  using Tag = hn::CappedTag<double, kSmallLanes>;
  static constexpr Index kLanes = hn::MaxLanes(Tag());
  // Neighbouring entries of a column. im is unused if they are real.
  struct Pack {
    hn::Vec<Tag> re, im;
  };

  // A column holds its real parts, and then any imaginary ones.
  double* column(Index j) { return storage_.data() + j * kParts<T> * height_; }
  HWY_INLINE T get(const double* x, Index i) const {
    if constexpr (kIsComplex<T>) {
      return {x[i], x[height_ + i]};
    } else {
      return x[i];
    }
  }
  HWY_INLINE void set(double* x, Index i, T value) const {
    x[i] = std::real(value);
    if constexpr (kIsComplex<T>) x[height_ + i] = value.imag();
  }
  HWY_INLINE Pack load(const double* x, Index i) const {
    return {hn::Load(Tag(), x + i), kIsComplex<T> ? hn::Load(Tag(), x + height_ + i) : hn::Zero(Tag())};
  }
  HWY_INLINE void store(double* x, Index i, const Pack& value) const {
    hn::Store(value.re, Tag(), x + i);
    if constexpr (kIsComplex<T>) hn::Store(value.im, Tag(), x + height_ + i);
  }
  HWY_INLINE static Pack zeros() { return {hn::Zero(Tag()), hn::Zero(Tag())}; }
  HWY_INLINE void clear(double* x) const {
    for (Index i = 0; i < height_; i += kLanes) store(x, i, zeros());
  }
  HWY_INLINE static Index pack_start(Index i) { return i & -kLanes; }

  // y + x factor.
  HWY_INLINE static Pack plus_product(const Pack& y, const Pack& x, T factor) {
    const auto re = hn::Set(Tag(), std::real(factor));
    if constexpr (kIsComplex<T>) {
      const auto im = hn::Set(Tag(), factor.imag());
      return {hn::NegMulAdd(x.im, im, hn::MulAdd(x.re, re, y.re)), hn::MulAdd(x.re, im, hn::MulAdd(x.im, re, y.im))};
    } else {
      return {hn::MulAdd(x.re, re, y.re), y.im};
    }
  }

  // x^H y, from row `first` on.
  HWY_INLINE T dot(const double* x, const double* y, Index first) const {
    Pack sum = zeros();
    for (Index i = first; i < height_; i += kLanes) {
      const Pack left = load(x, i);
      const Pack right = load(y, i);
      sum.re = hn::MulAdd(left.re, right.re, sum.re);
      if constexpr (kIsComplex<T>) {
        sum.re = hn::MulAdd(left.im, right.im, sum.re);
        sum.im = hn::NegMulAdd(left.im, right.re, hn::MulAdd(left.re, right.im, sum.im));
      }
    }
    const double re = hn::GetLane(hn::SumOfLanes(Tag(), sum.re));
    if constexpr (kIsComplex<T>) {
      return {re, hn::GetLane(hn::SumOfLanes(Tag(), sum.im))};
    } else {
      return re;
    }
  }

  // Stores a over the unit that it returns.
  double read(View<const T> a) {
    double largest = 0;
    for (Index j = 0; j < n_; ++j) {
      double in_column = std::abs(std::real(a(j, j)));
      for (Index i = j + 1; i < n_; ++i) in_column = std::max(in_column, largest_part(a(i, j)));
      largest = std::max(largest, in_column);
      clear(column(j));
    }
    const double unit = unit_near(largest);
    const double scale = 1 / unit;
    for (Index j = 0; j < n_; ++j) {
      set(column(j), j, std::real(a(j, j)) * scale);
      for (Index i = j + 1; i < n_; ++i) {
        const T entry = a(i, j) * scale;
        set(column(j), i, entry);
        set(column(i), j, conjugate(entry));
      }
    }
    return unit;
  }

  // Finds H = I - tau v v^H for which column k of H^H A H is real and ends at row k + 1, and leaves v in that column.
  void reduce_column(Index k) {
    double* v = column(k);
    d_[k] = v[k];
    e_[k] = 0;
    tau_[k] = 0;
    if (k + 1 == n_) return;
    const T head = get(v, k + 1);
    double rest = abs2(std::imag(head));
    for (Index i = k + 2; i < n_; ++i) rest += abs2(get(v, i));
    e_[k] = std::real(head);
    // Far below rounding errors, and far above where squares lose digits.
    if (rest < 0x1p-600) return;
    e_[k] = -std::copysign(std::sqrt(abs2(std::real(head)) + rest), std::real(head));
    const T pivot = head - e_[k];
    tau_[k] = -pivot / e_[k];
    const T scale = conjugate(pivot) / abs2(pivot);
    const auto head_row = hn::Set(Tag(), as_real(k + 1));
    for (Index i = pack_start(k + 1); i < height_; i += kLanes) {
      const auto rows = hn::Add(hn::Iota(Tag(), 0), hn::Set(Tag(), as_real(i)));
      const auto is_below = hn::Gt(rows, head_row);
      const Pack scaled = plus_product(zeros(), load(v, i), scale);
      const auto unit_vector = hn::IfThenElseZero(hn::Eq(rows, head_row), hn::Set(Tag(), 1));
      store(v, i, {hn::IfThenElse(is_below, scaled.re, unit_vector), hn::IfThenElseZero(is_below, scaled.im)});
    }
    reflect_both_sides(v, tau_[k], k + 1);
  }

  // H^H A H = A + v w^H + w v^H, on the rows and columns from `from` on. Rows above those may hold anything finite.
  void reflect_both_sides(const double* v, T tau, Index from) {
    const Index first = pack_start(from);
    double* w = w_.data();
    for (Index i = first; i < height_; i += kLanes) {
      // Two sums halve the latency.
      Pack even = zeros();
      Pack odd = zeros();
      Index j = from;
      for (; j + 1 < n_; j += 2) {
        even = plus_product(even, load(column(j), i), get(v, j));
        odd = plus_product(odd, load(column(j + 1), i), get(v, j + 1));
      }
      if (j < n_) even = plus_product(even, load(column(j), i), get(v, j));
      store(w, i, plus_product(zeros(), {hn::Add(even.re, odd.re), hn::Add(even.im, odd.im)}, -tau));
    }
    const double along_v = -std::real(times(tau, dot(w, v, first))) / 2;
    for (Index i = first; i < height_; i += kLanes) store(w, i, plus_product(load(w, i), load(v, i), along_v));
    for (Index i = first; i < height_; i += kLanes) {
      const Pack of_v = load(v, i);
      const Pack of_w = load(w, i);
      for (Index j = from; j < n_; ++j) {
        const Pack half = plus_product(load(column(j), i), of_v, conjugate(get(w, j)));
        store(column(j), i, plus_product(half, of_w, conjugate(get(v, j))));
      }
    }
  }

  // The product of the reflectors, from the last to the first, each of whose columns is free once it has been used.
  void form_q() {
    for (Index k = n_ - 1; k >= 0; --k) {
      double* v = column(k);
      const Index first = pack_start(k + 1);
      for (Index j = k + 1; tau_[k] != T{} && j < n_; ++j) {
        double* q = column(j);
        const T factor = -times(tau_[k], dot(v, q, first));
        for (Index i = first; i < height_; i += kLanes) store(q, i, plus_product(load(q, i), load(v, i), factor));
      }
      clear(v);
      v[k] = 1;
    }
  }

  Index n_, height_;
  std::array<double, kSmallEigenOrder> d_, e_;
  std::array<T, kSmallEigenOrder> tau_;
  alignas(64) std::array<double, kParts<T> * kSmallEigenOrder> w_;
  alignas(64) std::array<double, kParts<T> * kSmallEigenOrder * kSmallEigenOrder> storage_;
};

}  // namespace

void eigh_small_real(View<double> a, double* values, bool vectors) {
  SmallEigen<double>(a.rows).solve(a, values, vectors);
}

void eigh_small_complex(View<Complex> a, double* values, bool vectors) {
  SmallEigen<Complex>(a.rows).solve(a, values, vectors);
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(eigh_small_real);
HWY_EXPORT(eigh_small_complex);

template <class T>
void eigh_small(View<T> a, double* values, bool vectors) {
  if constexpr (kIsComplex<T>) {
    HWY_DYNAMIC_DISPATCH(eigh_small_complex)(a, values, vectors);
  } else {
    HWY_DYNAMIC_DISPATCH(eigh_small_real)(a, values, vectors);
  }
}

template void eigh_small(View<double>, double*, bool);
template void eigh_small(View<Complex>, double*, bool);

}  // namespace sdc
#endif
