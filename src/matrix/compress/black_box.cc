#include "matrix/compress/black_box.h"

#include <numeric>

#include "dense/doubled.h"
#include "runtime/error.h"
#include "runtime/host_thread.h"

namespace sdc {
namespace {

// Few enough that a call can be cancelled between them, and enough for the callback to use BLAS-3.
constexpr Index kColumnsPerCall = 64;
constexpr Index kSymmetryColumns = 6;
constexpr int kExtremeExponent = 700;
constexpr int kInputShift = 200;

// Outputs start as NaN, so that what a callback leaves unwritten is found.
template <class T>
Matrix<T> poisoned(Index rows, Index cols) {
  auto a = Matrix<T>::uninitialized(rows, cols);
  fill(a.view(), std::numeric_limits<double>::quiet_NaN());
  return a;
}

// The position of the first entry that is not finite, or -1.
template <class T>
Index first_not_finite(const Matrix<T>& a) {
  const T* end = a.data() + a.rows() * a.cols();
  const T* bad = std::find_if(a.data(), end, [](T x) { return !is_finite(x); });
  return bad == end ? -1 : bad - a.data();
}

template <class T>
double normalize_columns(Matrix<T>& x) {
  double longest = 0;
  for (Index j = 0; j < x.cols(); ++j) {
    const double length = frobenius_norm<T>(x.view().col_range(j, 1));
    for (Index i = 0; i < x.rows() && length > 0; ++i) x(i, j) /= length;
    longest = std::max(longest, length);
  }
  return longest;
}

// A vector and its product with A.
template <class T>
struct Probe {
  Matrix<T> x, ax;
};

// |u^H (A - A^H) v|. The sum is long, and its rounding errors must stay below those of the products.
template <class T>
double skew(const Probe<T>& u, const Probe<T>& v) {
  DoubledOf<T> sum;
  for (Index i = 0; i < u.x.rows(); ++i) {
    const T term = conjugate(u.x(i, 0)) * v.ax(i, 0) - conjugate(u.ax(i, 0)) * v.x(i, 0);
    sum = sum + doubled(term);
  }
  return std::abs(rounded(sum));
}

// Halves the rows on which u is not zero, keeping the half with more of skew(u, v), until u is a unit vector.
template <class T>
Index narrow_to_one_row(const BlackBox<T>& a, Probe<T>& u, const Probe<T>& v) {
  Index begin = 0;
  for (Index end = a.order(); end - begin > 1;) {
    const Index middle = (begin + end) / 2;
    Probe<T> first{u.x, {}};
    fill(first.x.view().row_range(middle, end - middle), 0);
    first.ax = a.times(first.x);
    for (Index i = 0; i < a.order(); ++i) {
      u.x(i, 0) -= first.x(i, 0);
      u.ax(i, 0) -= first.ax(i, 0);
    }
    if (skew(first, v) >= skew(u, v)) {
      u = std::move(first);
      end = middle;
    } else {
      begin = middle;
    }
  }
  u.x(begin, 0) = 1;
  u.ax = a.times(u.x);
  return begin;
}

}  // namespace

template <class T>
BlackBox<T>::BlackBox(Index n, const Callbacks& callbacks, Random& random, Context& context)
    : n_(n), callbacks_(callbacks), context_(context) {
  Matrix<T> x = random.normal_matrix<T>(n, 1);
  normalize_columns(x);
  const double largest = largest_entry<T>(times(x));
  exponent_ = exponent_of(std::max(largest, std::numeric_limits<double>::denorm_min()));
  if (std::abs(exponent_) > kExtremeExponent) input_exponent_ = exponent_ > 0 ? -kInputShift : kInputShift;
}

template <class T>
Matrix<T> BlackBox<T>::times(ConstView<T> x) const {
  auto y = Matrix<T>::uninitialized(n_, x.cols);
  for (Index first = 0; first < x.cols; first += kColumnsPerCall) {
    Matrix<T> in(x.col_range(first, std::min(kColumnsPerCall, x.cols - first)));
    scale_by_power_of_two(in.view(), input_exponent_);
    Matrix<T> out = poisoned<T>(n_, in.cols());
    int32_t code = 0;
    call_back([&] { code = callbacks_.matvec(callbacks_.user, in.cols(), in.data(), in.ld(), out.data(), out.ld()); });
    if (code != 0) fail(SDC_ERR_CALLBACK, "the matvec callback returned ", code);
    scale_by_power_of_two(out.view(), -input_exponent_ - exponent_);
    if (const Index bad = first_not_finite(out); bad >= 0) {
      fail(SDC_ERR_NOT_FINITE, "the matvec callback gave NaN, infinity or nothing for y(", bad % n_, ", ", bad / n_,
           ")");
    }
    copy(out.view(), y.view().col_range(first, out.cols()));
    context_.advance();
  }
  return y;
}

template <class T>
Matrix<T> BlackBox<T>::entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const {
  Matrix<T> block = poisoned<T>(std::ssize(rows), std::ssize(cols));
  if (block.empty()) return block;
  int32_t code = 0;
  call_back([&] {
    code = callbacks_.entries(callbacks_.user, block.rows(), rows.data(), block.cols(), cols.data(), block.data(),
                              block.ld());
  });
  if (code != 0) fail(SDC_ERR_CALLBACK, "the entries callback returned ", code);
  if (const Index bad = first_not_finite(block); bad >= 0) {
    fail(SDC_ERR_NOT_FINITE, "the entries callback gave NaN, infinity or nothing for A(", rows[bad % block.rows()],
         ", ", cols[bad / block.rows()], ")");
  }
  scale_by_power_of_two(block.view(), -exponent_);
  // No entry exceeds the norm, which the products have shown to be far less.
  if (largest_entry<T>(block) > 0x1p100) fail(SDC_ERR_ARGUMENT, "the entries and matvec callbacks disagree in scale");
  context_.advance();
  return block;
}

template <class T>
double BlackBox<T>::check_symmetry(ConstView<T> x, ConstView<T> y, double allowed) const {
  std::vector<Probe<T>> probes;
  std::vector<double> skews;
  std::pair<Index, Index> worst{0, 1};
  double largest = 0;
  for (Index j = 0; j < kSymmetryColumns; ++j) {
    probes.push_back({Matrix<T>(x.col_range(j, 1)), Matrix<T>(y.col_range(j, 1))});
    for (Index i = 0; i < j; ++i) {
      skews.push_back(skew(probes[i], probes[j]));
      if (skews.back() > largest) worst = {i, j};
      largest = std::max(largest, skews.back());
    }
  }
  // Each has the mean square |A - A^H|_F^2.
  const double frobenius =
      std::sqrt(std::inner_product(skews.begin(), skews.end(), skews.begin(), 0.0) / static_cast<double>(skews.size()));
  if (frobenius > allowed / 2) {
    Probe<T>& u = probes[worst.first];
    Probe<T>& v = probes[worst.second];
    const Index i = narrow_to_one_row(*this, u, v);
    const Index j = narrow_to_one_row(*this, v, u);
    if (skew(u, v) > allowed) refuse_asymmetry(i, j, skew(u, v));
  }
  return frobenius / std::sqrt(2 * static_cast<double>(n_));
}

template <class T>
void BlackBox<T>::refuse_asymmetry(Index i, Index j, double difference) const {
  fail(SDC_ERR_NOT_SYMMETRIC, "by the matvec callback, A(", i, ", ", j, ") and the conjugate of A(", j, ", ", i,
       ") differ by ", std::ldexp(difference, exponent_), "; if its products are inexact, raise tol to their error");
}

template <class T>
void BlackBox<T>::check_agreement(double allowed) const {
  const Index j = n_ / 2;
  std::vector<Index> rows(n_);
  std::iota(rows.begin(), rows.end(), 0);
  Matrix<T> unit(n_, 1);
  unit(j, 0) = 1;
  const Matrix<T> by_entries = entries(rows, {j});
  const Matrix<T> by_product = times(unit);
  for (Index i = 0; i < n_; ++i) {
    const double difference = std::abs(by_entries(i, 0) - by_product(i, 0));
    if (difference <= allowed) continue;
    fail(SDC_ERR_ARGUMENT, "the entries and matvec callbacks differ by ", std::ldexp(difference, exponent_), " on A(",
         i, ", ", j, "); if the products are inexact, raise tol to their error");
  }
}

template <class T>
double power_estimate(Index n, int steps, Random& random, const std::function<Matrix<T>(const Matrix<T>&)>& map) {
  Matrix<T> x = random.normal_matrix<T>(n, 2);
  normalize_columns(x);
  double estimate = 0;
  for (int step = 0; step < steps; ++step) {
    x = map(x);
    if (first_not_finite(x) >= 0) return std::numeric_limits<double>::infinity();
    estimate = std::max(estimate, normalize_columns(x));
  }
  return estimate;
}

template class BlackBox<double>;
template class BlackBox<Complex>;
template double power_estimate(Index, int, Random&, const std::function<Matrix<double>(const Matrix<double>&)>&);
template double power_estimate(Index, int, Random&, const std::function<Matrix<Complex>(const Matrix<Complex>&)>&);

}  // namespace sdc
