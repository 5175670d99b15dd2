#include "dense/small_svd.h"

#include <utility>

#include "dense/ql_shift.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/small_svd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// For entries scaled to at most 2: an entry that is negligible beside the norm. Those become 0, so no square
// underflows.
constexpr double kNegligible = kEps / 8;

// H = I - tau v v^H, with H^H x = beta e_1 and a real beta.
template <class T>
class Reflector {
 public:
  // x(i) gives the entries.
  template <class Entries>
  Reflector(Index length, const Entries& x) {
    constexpr double kLeastSquare = 0x1p-400;
    const T alpha = x(0);
    double square = abs2(std::imag(alpha));
    for (Index i = 1; i < length; ++i) {
      square += abs2(v_[i] = x(i));
      if (v_[i] != T{}) length_ = i + 1;
    }
    beta_ = std::real(alpha);
    if (square < kLeastSquare) return;
    beta_ = -std::copysign(std::sqrt(abs2(beta_) + square), beta_);
    tau_ = (beta_ - alpha) / beta_;
    const T scale = conjugate(alpha - beta_) / abs2(alpha - beta_);
    v_[0] = 1;
    for (Index i = 1; i < length_; ++i) v_[i] = times(v_[i], scale);
  }

  double beta() const { return beta_; }

  // a = H^H a.
  void from_left(View<T> a) const {
    for (Index j = 0; j < a.cols && tau_ != T{}; ++j) {
      T* HWY_RESTRICT column = a.col(j);
      T sums[4] = {};
      Index i = 0;
      for (; i + 4 <= length_; i += 4) {
        for (Index k = 0; k < 4; ++k) sums[k] += times(conjugate(v_[i + k]), column[i + k]);
      }
      for (; i < length_; ++i) sums[0] += times(conjugate(v_[i]), column[i]);
      const T weight = times(conjugate(tau_), (sums[0] + sums[1]) + (sums[2] + sums[3]));
      for (i = 0; i < length_; ++i) column[i] -= times(weight, v_[i]);
    }
  }

  // a = a H.
  void from_right(View<T> a) const {
    for (Index first = 0; first < a.rows && tau_ != T{}; first += kSmallSvdOrder) {
      const Index rows = std::min(kSmallSvdOrder, a.rows - first);
      T sums[kSmallSvdOrder];
      std::copy_n(&a(first, 0), rows, sums);
      for (Index j = 1; j < length_; ++j) {
        const T* HWY_RESTRICT column = &a(first, j);
        for (Index i = 0; i < rows; ++i) sums[i] += times(column[i], v_[j]);
      }
      for (Index j = 0; j < length_; ++j) {
        T* HWY_RESTRICT column = &a(first, j);
        const T weight = times(tau_, conjugate(v_[j]));
        for (Index i = 0; i < rows; ++i) column[i] -= times(sums[i], weight);
      }
    }
  }

 private:
  T v_[kSmallSvdOrder];
  // Up to the last entry that is not zero.
  Index length_ = 1;
  T tau_{};
  double beta_;
};

// Takes (f, g) to (length, 0).
struct Givens {
  Givens(double f, double g) : length(std::sqrt(f * f + g * g)) {
    constexpr double kLeastLength = 0x1p-400;
    if (length < kLeastLength) return;
    c = f / length;
    s = g / length;
  }

  // Columns i and j become c x_i + s x_j and c x_j - s x_i.
  HWY_INLINE void turn(View<double> x, Index i, Index j) const {
    if (x.rows == 0) return;
    // A Newton step to length 1, whose error is what orthogonality loses. The next rotation does not wait for it.
    const double larger = std::max(std::abs(c), std::abs(s));
    const double excess = ((larger - 1) * (larger + 1) + abs2(std::min(std::abs(c), std::abs(s)))) / 2;
    const double cosine = c - c * excess;
    const double sine = s - s * excess;
    const hn::CappedTag<double, 4> tag;
    constexpr Index kLanes = hn::MaxLanes(tag);
    double* first = x.col(i);
    double* second = x.col(j);
    Index k = 0;
    for (; k + kLanes <= x.rows; k += kLanes) {
      const auto a = hn::LoadU(tag, first + k);
      const auto b = hn::LoadU(tag, second + k);
      hn::StoreU(hn::MulAdd(hn::Set(tag, sine), b, hn::Set(tag, cosine) * a), tag, first + k);
      hn::StoreU(hn::NegMulAdd(hn::Set(tag, sine), a, hn::Set(tag, cosine) * b), tag, second + k);
    }
    for (; k < x.rows; ++k) {
      const double a = first[k];
      first[k] = cosine * a + sine * second[k];
      second[k] = cosine * second[k] - sine * a;
    }
  }

  double length;
  double c = 1;
  double s = 0;
};

// The upper bidiagonal matrix with diagonal d and superdiagonal e, whose last entry lies in one more column.
class Bidiagonal {
 public:
  Bidiagonal(Index order, double* d, double* e, View<double> left, View<double> right)
      : order_(order), d_(d), e_(e), left_(left), right_(right) {}

  void diagonalise() {
    clear_column(0, order_);
    for (Index last = order_ - 1, sweeps = 0; last > 0;) {
      Index first = last;
      while (first > 0 && !splits_after(first - 1)) --first;
      Index zero = first;
      while (zero <= last && std::abs(d_[zero]) > kNegligible) ++zero;
      if (first == last) {
        --last;
      } else if (zero > last) {
        check_sweeps(++sweeps, order_);
        sweep(first, last);
      } else {
        d_[zero] = 0;
        zero < last ? clear_row(zero, last) : clear_column(first, last);
      }
    }
    for (Index k = 0; k < order_; ++k) {
      for (Index i = 0; i < right_.rows && d_[k] < 0; ++i) right_(i, k) = -right_(i, k);
      d_[k] = std::abs(d_[k]);
    }
  }

 private:
  bool splits_after(Index i) {
    if (std::abs(e_[i]) <= std::max(kNegligible, kEps / 2 * (std::abs(d_[i]) + std::abs(d_[i + 1])))) e_[i] = 0;
    return e_[i] == 0;
  }

  // Where the diagonal entry is zero, the other entry of its column is chased up, or that of its row to the right.
  void clear_column(Index first, Index column) {
    double stray = std::exchange(e_[column - 1], 0);
    for (Index i = column - 1; i >= first && stray != 0; --i) {
      const Givens g(d_[i], stray);
      d_[i] = g.length;
      g.turn(right_, i, column);
      if (i == first) break;
      stray = -g.s * e_[i - 1];
      e_[i - 1] *= g.c;
    }
  }
  void clear_row(Index row, Index last) {
    double stray = std::exchange(e_[row], 0);
    for (Index i = row + 1; i <= last && stray != 0; ++i) {
      const Givens g(d_[i], stray);
      d_[i] = g.length;
      g.turn(left_, i, row);
      stray = -g.s * e_[i];
      e_[i] *= g.c;
    }
  }

  // One step of the QR iteration on B^T B, with Wilkinson's shift.
  void sweep(Index first, Index last) {
    const double corner = abs2(d_[last]) + abs2(e_[last - 1]);
    const double above = abs2(d_[last - 1]) + (last - 1 > first ? abs2(e_[last - 2]) : 0);
    const double shift = corner - wilkinson_offset(corner, d_[last - 1] * e_[last - 1], above);
    double kept = abs2(d_[first]) - shift;
    double bulge = d_[first] * e_[first];
    for (Index i = first; i < last; ++i) {
      const Givens columns(kept, bulge);
      if (i > first) e_[i - 1] = columns.length;
      const Givens rows(columns.c * d_[i] + columns.s * e_[i], columns.s * d_[i + 1]);
      const double upper = columns.c * e_[i] - columns.s * d_[i];
      const double lower = columns.c * d_[i + 1];
      d_[i] = rows.length;
      kept = rows.c * upper + rows.s * lower;
      d_[i + 1] = rows.c * lower - rows.s * upper;
      bulge = rows.s * e_[i + 1];
      e_[i + 1] *= rows.c;
      columns.turn(right_, i, i + 1);
      rows.turn(left_, i, i + 1);
    }
    e_[last - 1] = kept;
  }

  const Index order_;
  double* const d_;
  double* const e_;
  const View<double> left_, right_;
};

template <class T>
void decompose(View<T> a, double* values, View<T> left, View<T> right) {
  const Index order = std::min(a.rows, a.cols);
  if (order == 0) return;
  const int exponent = exponent_of(largest_entry<T>(a));
  scale_by_power_of_two(a, -exponent);
  double e[kSmallSvdOrder];
  for (Index k = 0; k < order; ++k) {
    const Index rows = a.rows - k;
    const Index cols = a.cols - k - 1;
    const Reflector<T> down(rows, [&](Index i) { return a(k + i, k); });
    values[k] = down.beta();
    down.from_left(a.block(k, k + 1, rows, cols));
    down.from_right(left.col_range(k, rows));
    e[k] = 0;
    if (cols == 0) break;
    const Reflector<T> across(cols, [&](Index j) { return conjugate(a(k, k + 1 + j)); });
    e[k] = across.beta();
    across.from_right(a.block(k + 1, k + 1, rows - 1, cols));
    across.from_right(right.col_range(k + 1, cols));
  }
  Bidiagonal(order, values, e, as_doubles(left), as_doubles(right)).diagonalise();
  std::transform(values, values + order, values, PowerOfTwo(exponent));
}

}  // namespace

void decompose_real(View<double> a, double* values, View<double> left, View<double> right) {
  decompose(a, values, left, right);
}
void decompose_complex(View<Complex> a, double* values, View<Complex> left, View<Complex> right) {
  decompose(a, values, left, right);
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(decompose_real);
HWY_EXPORT(decompose_complex);

template <class T>
void svd_small(View<T> a, double* values, View<T> left, View<T> right) {
  if constexpr (kIsComplex<T>) {
    HWY_DYNAMIC_DISPATCH(decompose_complex)(a, values, left, right);
  } else {
    HWY_DYNAMIC_DISPATCH(decompose_real)(a, values, left, right);
  }
}

template void svd_small(View<double>, double*, View<double>, View<double>);
template void svd_small(View<Complex>, double*, View<Complex>, View<Complex>);

}  // namespace sdc
#endif
