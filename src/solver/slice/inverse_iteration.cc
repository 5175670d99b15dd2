// See inverse_iteration.h. The sums need only real parts, so a complex vector counts as twice as many doubles.
#include "solver/slice/inverse_iteration.h"

#include <array>
#include <numeric>

#include "runtime/error.h"

namespace sdc::slice {
namespace {

// Independent partial sums, which the compiler keeps in SIMD registers.
constexpr Index kSums = 8;
using Sums = std::array<double, kSums>;

template <class F>
void for_each_in_turn(Index count, const F& f) {
  Index i = 0;
  for (; i + kSums <= count; i += kSums) {
#pragma GCC unroll kSums
    for (Index k = 0; k < kSums; ++k) f(i + k, k);
  }
  for (; i < count; ++i) f(i, 0);
}

double total(const Sums& sums) { return std::accumulate(sums.begin(), sums.end(), 0.0); }

template <class T>
const double* parts_of(const T* x) {
  return reinterpret_cast<const double*>(x);
}

}  // namespace

template <class T>
Index InverseIteration<T>::factor(double shift) {
  checkpoint();
  shift_ = shift;
  ++factorizations_;
  return factors_->factor(shift);
}

template <class T>
void InverseIteration<T>::restart(Random& random) {
  x_.resize(a_.order());
  y_.resize(a_.order());
  random.fill_uniformly(x_.data(), a_.order());
}

template <class T>
double InverseIteration<T>::solve(const T* x, T* y) {
  constexpr int kMostNudges = 4;
  const Index n = a_.order();
  for (int nudges = 0;; ++nudges) {
    checkpoint();
    // No pivot is below eps |shift| / 4 or 2^-900, so with this factor the squares of y are in range.
    const double multiple = std::max(std::abs(shift_), 0x1p-450);
    for (Index i = 0; i < n; ++i) y[i] = x[i] * multiple;
    factors_->solve(y);
    Sums squares{};
    Sums products{};
    for_each_in_turn(n * kParts<T>, [&, from = parts_of(x), to = parts_of(y)](Index i, Index k) {
      squares[k] += to[i] * to[i];
      products[k] += to[i] * from[i];
    });
    y_y_ = total(squares);
    y_x_ = total(products);
    if (is_finite(y_y_) && y_y_ > 0) return multiple;
    // The shift is an eigenvalue to hundreds of digits, as can happen where the arithmetic is exact.
    if (nudges == kMostNudges) fail(SDC_ERR_NO_CONVERGENCE, "inverse iteration overflowed");
    factor(shift_ + kEps * (a_.scale() + std::abs(shift_)));
  }
}

template <class T>
Estimate InverseIteration<T>::step() {
  const double multiple = solve(x_.data(), y_.data());
  const double t = y_x_ / y_y_;
  const double inverse_length = 1 / std::sqrt(y_y_);
  Sums squares{};
  double* __restrict x = reinterpret_cast<double*>(x_.data());
  const double* __restrict y = parts_of(y_.data());
  for_each_in_turn(a_.order() * kParts<T>, [&](Index i, Index k) {
    squares[k] += abs2(x[i] - t * y[i]);
    x[i] = y[i] * inverse_length;
  });
  return {shift_ + multiple * t, multiple * inverse_length * std::sqrt(total(squares))};
}

template class InverseIteration<double>;
template class InverseIteration<Complex>;

}  // namespace sdc::slice
