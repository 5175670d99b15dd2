// See band_inverse.h. Both recurrences below run down the rows of M = alpha A - beta B and then back up. Neither
// pivots, so all lanes take the same steps, and both are backward stable for any shift, real or complex.
#include "resolvent/band_inverse.h"

#include <array>

#include "runtime/threads.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "resolvent/band_inverse.cc"
#include <hwy/foreach_target.h>

#include "fmm/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

using namespace fmm::HWY_NAMESPACE;

// A square below this counts as zero. Its inverse, times any entry of M, can still be squared.
constexpr double kTinySquare = 0x1p-900;

// A complex number in each lane.
struct Lanes {
  Vec re, im;
};

HWY_INLINE Lanes no_lanes() { return {zero(), zero()}; }
HWY_INLINE Lanes plus(Lanes a, Lanes b) { return {a.re + b.re, a.im + b.im}; }
HWY_INLINE Lanes minus(Lanes a, Lanes b) { return {a.re - b.re, a.im - b.im}; }
HWY_INLINE Lanes conjugated(Lanes a) { return {a.re, hn::Neg(a.im)}; }
HWY_INLINE Vec square(Lanes a) { return hn::MulAdd(a.re, a.re, a.im * a.im); }
HWY_INLINE Lanes scaled(Lanes a, Vec x) { return {a.re * x, a.im * x}; }
HWY_INLINE Lanes multiplied(Lanes a, Lanes b) {
  return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.im, b.re, a.re * b.im)};
}
HWY_INLINE Lanes multiplied(Lanes a, double x) { return scaled(a, all(x)); }
HWY_INLINE Lanes multiplied(Lanes a, Complex x) { return multiplied(a, Lanes{all(x.real()), all(x.imag())}); }
// c - a b.
HWY_INLINE Lanes less_product(Lanes c, Lanes a, Lanes b) {
  return {hn::MulAdd(a.im, b.im, hn::NegMulAdd(a.re, b.re, c.re)),
          hn::NegMulAdd(a.im, b.re, hn::NegMulAdd(a.re, b.im, c.im))};
}
// a / b, where a b of zero is moved aside by far less than a rounding error.
HWY_INLINE Lanes quotient(Lanes a, Lanes b) {
  const Vec size = square(b);
  b.re = hn::IfThenElse(size < all(kTinySquare), all(0x1p-450), b.re);
  return scaled(multiplied(a, conjugated(b)), all(1) / hn::Max(size, all(kTinySquare)));
}

// An array of Lanes in plain memory.
struct LaneArray {
  static constexpr Index kDoubles = 2 * kLanes;
  double* data;

  HWY_INLINE Lanes operator[](Index i) const { return {load(data + i * kDoubles), load(data + i * kDoubles + kLanes)}; }
  HWY_INLINE void set(Index i, Lanes x) const {
    store(x.re, data + i * kDoubles);
    store(x.im, data + i * kDoubles + kLanes);
  }
  HWY_INLINE LaneArray from(Index i) const { return {data + i * kDoubles}; }
};

// All zero, and on a cache line's boundary.
class LaneBuffer {
 public:
  explicit LaneBuffer(Index count) : memory_((count + 4) * LaneArray::kDoubles) {}
  LaneArray array() {
    void* start = memory_.data();
    std::size_t room = memory_.size() * sizeof(double);
    return {static_cast<double*>(std::align(64, 0, start, room))};
  }

 private:
  std::vector<double> memory_;
};

// The sum of x[i] y[i stride], or with kConjugate of conj(x[i]) y[i stride].
template <bool kConjugate>
HWY_INLINE Lanes dot(LaneArray x, LaneArray y, Index count, Index stride = 1) {
  Lanes by_real = no_lanes();
  Lanes by_imaginary = no_lanes();
  for (Index i = 0; i < count; ++i) {
    const Lanes a = x[i];
    const Lanes b = y[i * stride];
    by_real = {hn::MulAdd(a.re, b.re, by_real.re), hn::MulAdd(a.re, b.im, by_real.im)};
    by_imaginary = {hn::MulAdd(a.im, b.re, by_imaginary.re), hn::MulAdd(a.im, b.im, by_imaginary.im)};
  }
  const Lanes turned{hn::Neg(by_imaginary.im), by_imaginary.re};
  return kConjugate ? minus(by_real, turned) : plus(by_real, turned);
}

// M for up to kLanes shifts, and where their results go. Spare lanes repeat the last shift.
template <class T>
class Batch {
 public:
  Batch(View<const T> a, View<const T> b, std::span<const Shift> shifts, View<Complex> g) : a_(a), b_(b), g_(g) {
    const auto each = [&](const auto& part) HWY_ATTR {
      std::array<double, kLanes> values{};
      for (Index lane = 0; lane < kLanes; ++lane) values[lane] = part(shifts[std::min(lane, g.cols - 1)]);
      return load(values.data());
    };
    alpha_ = {each([](Shift s) { return s.alpha.real(); }), each([](Shift s) { return s.alpha.imag(); })};
    beta_ = {each([](Shift s) { return s.beta.real(); }), each([](Shift s) { return s.beta.imag(); })};
    size_of_alpha_ = each([](Shift s) { return largest_part(s.alpha); });
    size_of_beta_ = each([](Shift s) { return largest_part(s.beta); });
    first_scale_ = each([](Shift s) { return std::ldexp(1.0, s.exponent / 2); });
    second_scale_ = each([](Shift s) { return std::ldexp(1.0, s.exponent - s.exponent / 2); });
  }

  Index order() const { return a_.cols; }
  Index half_bandwidth() const { return a_.rows - 1; }
  Index shifts() const { return g_.cols; }

  // M(j + d, j), or M(j, j + d) if it is mirrored. Those past the last row are zero.
  HWY_INLINE Lanes entry(Index d, Index j, bool is_mirrored = false) const {
    const Lanes of_a = multiplied(alpha_, is_mirrored ? conjugate(a_(d, j)) : a_(d, j));
    if (b_.empty()) return d == 0 ? minus(of_a, beta_) : of_a;
    return minus(of_a, multiplied(beta_, is_mirrored ? conjugate(b_(d, j)) : b_(d, j)));
  }

  // One over the root of the size of row i. With it, rounding errors are small beside each row of a graded matrix.
  HWY_INLINE Vec weight(Index i) const {
    double largest = 0;
    for (Index d = 0; d <= half_bandwidth(); ++d)
      largest = std::max({largest, largest_part(a_(d, i)), d <= i ? largest_part(a_(d, i - d)) : 0});
    return all(1) / hn::Sqrt(hn::MulAdd(size_of_alpha_, all(largest), size_of_beta_) + all(0x1p-200));
  }

  // Delivers entry i of the diagonal of M^-1.
  HWY_INLINE void put(Index i, Lanes value) const {
    std::array<double, LaneArray::kDoubles> parts;  // NOLINT(*-member-init): set in the next line
    LaneArray{parts.data()}.set(0, scaled(scaled(value, first_scale_), second_scale_));
    for (Index lane = 0; lane < g_.cols; ++lane) g_(i, lane) = {parts[lane], parts[kLanes + lane]};
  }

 private:
  View<const T> a_, b_;
  View<Complex> g_;
  // An implicit constructor of Lanes would lack the SIMD target, which GCC 12 for aarch64 refuses.
  Lanes alpha_ = no_lanes(), beta_ = no_lanes();
  Vec size_of_alpha_, size_of_beta_, first_scale_, second_scale_;
};

// For a tridiagonal M:  1 / M^-1(i, i) = M(i, i) - above_i - below_i,  with the two continued fractions
//
//   above_{i+1} = c_i / (M(i, i) - above_i),   below_i = c_i / (M(i+1, i+1) - below_{i+1}),   c_i = M(i+1, i) M(i, i+1)
//
// Each rounding error is a relative change in one entry of M.
template <class T>
class ContinuedFractions {
 public:
  explicit ContinuedFractions(const Batch<T>& m) : m_(m) {}

  static Index state_size() { return 1; }
  static Index record_size() { return 1; }
  void start(LaneArray /*state*/) const {}
  void finish() const {}

  HWY_INLINE void down(Index begin, Index end, LaneArray state, LaneArray records) const {
    Lanes above = state[0];
    for (Index i = begin; i < end; ++i) {
      records.set(i - begin, above);
      above = quotient(coupling(i), minus(m_.entry(0, i), above));
    }
    state.set(0, above);
  }

  HWY_INLINE void up(Index begin, Index end, LaneArray records) {
    Lanes below = below_;
    for (Index i = end - 1; i >= begin; --i) {
      const Lanes pivot = minus(m_.entry(0, i), below);
      m_.put(i, quotient({all(1), zero()}, minus(pivot, records[i - begin])));
      if (i > 0) below = quotient(coupling(i - 1), pivot);
    }
    below_ = below;
  }

 private:
  HWY_INLINE Lanes coupling(Index i) const {
    return m_.half_bandwidth() > 0 ? multiplied(m_.entry(1, i), m_.entry(1, i, true)) : no_lanes();
  }

  const Batch<T>& m_;
  Lanes below_ = no_lanes();
};

// For a half-bandwidth r > 1: M = Q R by reflectors. Before step k, r equations are pending, on the unknowns
// k .. k+2r-1. The step takes in equation k + r, and reflects it into row k of R.
//
// On the way back, W is the response of those 2r unknowns to the right-hand sides of the pending equations. Row k of R
// and its reflector give W before the step from W after it, and with it the response of unknown k + r to its own
// equation, which is the entry wanted.
template <class T>
class Reflections {
 public:
  explicit Reflections(const Batch<T>& m) : m_(m), r_(m.half_bandwidth()), response_((2 * r_ + 1) * r_) {}

  // The pending equations, by columns.
  Index state_size() const { return 2 * r_ * r_; }
  // A row of R, whose first entry is inverted; the reflector's v; its tau beside the equation's weight.
  Index record_size() const { return 3 * r_ + 2; }

  void start(LaneArray pending) const {
    LaneBuffer row(2 * r_ + 1);
    for (Index i = 0; i < r_; ++i) {
      read_equation(i, row.array());
      for (Index j = 0; j <= i + r_; ++j) pending.set(j * r_ + i, row.array()[j + r_ - i]);
    }
  }

  void down(Index begin, Index end, LaneArray pending, LaneArray records) const {
    for (Index k = begin; k < end; ++k) {
      const LaneArray row = records.from((k - begin) * record_size());
      const LaneArray v = row.from(2 * r_ + 1);
      const Vec weight = read_equation(k + r_, row);
      const Vec tau = make_reflector(pending, row, v);
      v.set(r_, {tau, weight});
      // Each column moves one place to the left.
      for (Index j = 1; j < 2 * r_; ++j) {
        const LaneArray column = pending.from(j * r_);
        const Lanes sum = scaled(plus(row[j], dot<true>(v, column, r_)), tau);
        row.set(j, minus(row[j], sum));
        for (Index i = 0; i < r_; ++i) column.set(i - r_, less_product(column[i], v[i], sum));
      }
      const Lanes sum = scaled(row[2 * r_], tau);
      row.set(2 * r_, minus(row[2 * r_], sum));
      for (Index i = 0; i < r_; ++i) pending.set((2 * r_ - 1) * r_ + i, less_product(no_lanes(), v[i], sum));
    }
  }

  void up(Index begin, Index end, LaneArray records) {
    // W by rows, after one row of room for the response of unknown k.
    const LaneArray first = response_.array();
    const LaneArray w = first.from(r_);
    for (Index k = end - 1; k >= begin; --k) {
      const LaneArray row = records.from((k - begin) * record_size());
      const LaneArray v = row.from(2 * r_ + 1);
      const auto [tau, weight] = v[r_];
      for (Index c = 0; c < r_; ++c)
        first.set(c, less_product(no_lanes(), row[0], dot<false>(row.from(1), w.from(c), 2 * r_, r_)));
      // Each row moves one place down.
      for (Index j = 2 * r_ - 1; j >= 0; --j) {
        const LaneArray from = first.from(j * r_);
        const Lanes sum = scaled(plus(j == 0 ? row[0] : no_lanes(), dot<false>(v, from, r_)), tau);
        for (Index c = 0; c < r_; ++c) from.set(c + r_, less_product(from[c], conjugated(v[c]), sum));
        if (j == r_ && k + r_ < m_.order()) m_.put(k + r_, scaled(sum, hn::Neg(weight)));
      }
    }
  }

  // The first r equations were pending from the start.
  void finish() {
    const LaneArray w = response_.array().from(r_);
    for (Index i = 0; i < std::min(r_, m_.order()); ++i) m_.put(i, scaled(w[i * r_ + i], m_.weight(i)));
  }

 private:
  // Row i of M on the unknowns i-r .. i+r, times the weight that it returns.
  HWY_INLINE Vec read_equation(Index i, LaneArray row) const {
    for (Index j = 0; j <= 2 * r_ && (i < r_ || i >= m_.order()); ++j) row.set(j, no_lanes());
    if (i >= m_.order()) return zero();
    const Vec weight = m_.weight(i);
    for (Index d = 1; d <= std::min(r_, i); ++d) row.set(r_ - d, scaled(m_.entry(d, i - d), weight));
    for (Index d = 0; d <= r_; ++d) row.set(r_ + d, scaled(m_.entry(d, i, true), weight));
    return weight;
  }

  // I - tau [1; v] [1; v]^H takes [row[0]; x] to a multiple of e_0, whose inverse replaces row[0]. Returns tau.
  HWY_INLINE Vec make_reflector(LaneArray x, LaneArray row, LaneArray v) const {
    const Vec head_square = square(row[0]);
    Vec sum = head_square;
    for (Index i = 0; i < r_; ++i) sum += square(x[i]);
    const Vec norm = hn::Sqrt(hn::Max(sum, all(kTinySquare)));
    const Vec head = hn::Sqrt(hn::Max(head_square, all(kTinySquare)));
    Lanes unturn = scaled(conjugated(row[0]), all(1) / head);
    const Mask is_zero = head_square < all(kTinySquare);
    unturn = {hn::IfThenElse(is_zero, all(1), unturn.re), hn::IfThenZeroElse(is_zero, unturn.im)};
    const Lanes factor = scaled(unturn, all(1) / (head + norm));
    for (Index i = 0; i < r_; ++i) v.set(i, multiplied(x[i], factor));
    const Vec inverse = all(1) / norm;
    row.set(0, scaled(unturn, hn::Neg(inverse)));
    return (head + norm) * inverse;
  }

  const Batch<T>& m_;
  Index r_;
  LaneBuffer response_;
};

// Keeping a record of every step down would take far more memory than the matrix. So only the state at the start of
// each segment is kept, and a segment's steps are taken again just before the way up needs them.
template <class Recurrence, class T>
void down_and_up(const Batch<T>& m, Context& context) {
  Recurrence recurrence(m);
  const Index n = m.order();
  const Index size = recurrence.state_size();
  const Index length = 1 + std::llround(std::sqrt(as_real(n * size) / as_real(recurrence.record_size())));
  const Index segments = ceil_div(n, length);
  const Index room = (segments + 1) * size + length * recurrence.record_size();
  context.require_memory(as_real(context.threads() * room * LaneArray::kDoubles) * sizeof(double),
                         "the elimination of a band");
  LaneBuffer memory(room);
  const LaneArray states = memory.array();
  const LaneArray records = states.from((segments + 1) * size);
  const double share = as_real(m.shifts()) / as_real(segments);
  recurrence.start(states);
  for (Index s = 0; s + 1 < segments; ++s) {
    std::copy_n(states.from(s * size).data, size * LaneArray::kDoubles, states.from((s + 1) * size).data);
    recurrence.down(s * length, (s + 1) * length, states.from((s + 1) * size), records);
    context.advance(0.3 * share);
  }
  for (Index s = segments - 1; s >= 0; --s) {
    const Index end = std::min(n, (s + 1) * length);
    recurrence.down(s * length, end, states.from(s * size), records);
    recurrence.up(s * length, end, records);
    context.advance(0.7 * share);
  }
  recurrence.finish();
}

template <class T>
void invert(View<const T> a, View<const T> b, std::span<const Shift> shifts, View<Complex> g, Context& context) {
  const Batch<T> m(a, b, shifts, g);
  m.half_bandwidth() > 1 ? down_and_up<Reflections<T>>(m, context) : down_and_up<ContinuedFractions<T>>(m, context);
}

void invert_real_band(View<const double> a, View<const double> b, std::span<const Shift> shifts, View<Complex> g,
                      Context& context) {
  invert(a, b, shifts, g, context);
}
void invert_complex_band(View<const Complex> a, View<const Complex> b, std::span<const Shift> shifts, View<Complex> g,
                         Context& context) {
  invert(a, b, shifts, g, context);
}
Index shifts_at_once() { return kLanes; }

}  // namespace
}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(invert_real_band);
HWY_EXPORT(invert_complex_band);
HWY_EXPORT(shifts_at_once);

Index band_inverse_lanes() { return HWY_DYNAMIC_DISPATCH(shifts_at_once)(); }

template <class T>
void band_inverse_diagonals(View<const T> a, View<const T> b, std::span<const Shift> shifts, View<Complex> g,
                            Context& context) {
  parallel_ranges(context.threads(), g.cols, band_inverse_lanes(), [&](Index begin, Index end, int) {
    const View<Complex> own = g.col_range(begin, end - begin);
    if constexpr (kIsComplex<T>) {
      HWY_DYNAMIC_DISPATCH(invert_complex_band)(a, b, shifts.subspan(begin), own, context);
    } else {
      HWY_DYNAMIC_DISPATCH(invert_real_band)(a, b, shifts.subspan(begin), own, context);
    }
  });
}

template void band_inverse_diagonals(View<const double>, View<const double>, std::span<const Shift>, View<Complex>,
                                     Context&);
template void band_inverse_diagonals(View<const Complex>, View<const Complex>, std::span<const Shift>, View<Complex>,
                                     Context&);

}  // namespace sdc
#endif
