// See band_solve.h. Each row waits for the one before it, so for a narrow band the entries of x that are in play stay
// in registers: a trip through memory would triple that wait.
#include "shifted/band_solve.h"

#include <array>

namespace sdc {
namespace {

constexpr Index kNarrow = 8;

template <Index kWidth>
void forward_narrow(const double* factors, Index begin, Index end, double* x) {
  std::array<double, kWidth + 1> window;
  std::copy_n(x + begin, kWidth, window.begin());
  for (Index j = begin; j < end; ++j) {
    const double* column = factors + j * (kWidth + 1);
    const double known = window[0];
    window[kWidth] = x[j + kWidth];
#pragma GCC unroll kNarrow
    for (Index i = 0; i < kWidth; ++i) window[i] = window[i + 1] - column[i + 1] * known;
    x[j] = known * column[0];
  }
  std::copy_n(window.begin(), kWidth, x + end);
}

template <Index kWidth>
void backward_narrow(const double* factors, Index begin, Index end, double* x) {
  std::array<double, kWidth + 1> window;
  std::copy_n(x + end, kWidth, window.begin());
  for (Index j = end - 1; j >= begin; --j) {
    const double* column = factors + j * (kWidth + 1);
    double sum = x[j];
#pragma GCC unroll kNarrow
    for (Index i = kWidth; i > 0; --i) {
      sum -= column[i] * window[i - 1];
      window[i] = window[i - 1];
    }
    x[j] = window[0] = sum;
  }
}

using NarrowSweep = void (*)(const double*, Index, Index, double*);

template <Index... kBelow>
constexpr auto narrow_sweeps(std::integer_sequence<Index, kBelow...> /*widths less one*/) {
  return std::array{std::pair<NarrowSweep, NarrowSweep>{forward_narrow<kBelow + 1>, backward_narrow<kBelow + 1>}...};
}

constexpr auto kNarrowSweeps = narrow_sweeps(std::make_integer_sequence<Index, kNarrow>());

// Columns begin .. this-1 go to a narrow sweep, which reads a whole column's worth of x beyond each.
template <class T>
Index narrow_end(View<const T> factors, Index begin, Index end) {
  const Index kd = factors.rows - 1;
  return kIsComplex<T> || kd == 0 || kd > kNarrow ? begin : std::clamp(factors.cols - kd, begin, end);
}

}  // namespace

template <class T>
void forward_band(View<const T> factors, Index begin, Index end, T* x) {
  const Index middle = narrow_end(factors, begin, end);
  if constexpr (!kIsComplex<T>) {
    if (middle > begin) kNarrowSweeps[factors.rows - 2].first(factors.data, begin, middle, x);
  }
  for (Index j = middle; j < end; ++j) {
    const T* __restrict column = factors.col(j);
    const T known = x[j];
    const Index length = std::min(factors.rows, factors.cols - j);
    for (Index i = 1; i < length; ++i) x[j + i] -= times(column[i], known);
    x[j] = known * std::real(column[0]);
  }
}

template <class T>
void backward_band(View<const T> factors, Index begin, Index end, T* x) {
  const Index middle = narrow_end(factors, begin, end);
  for (Index j = end - 1; j >= middle; --j) {
    const T* column = factors.col(j);
    // Two sums halve the chain of additions. The newest entry of x comes last.
    T sum = x[j];
    T other{};
    Index i = std::min(factors.rows, factors.cols - j) - 1;
    for (; i > 2; i -= 2) {
      sum -= times(conjugate(column[i]), x[j + i]);
      other -= times(conjugate(column[i - 1]), x[j + i - 1]);
    }
    for (sum += other; i > 0; --i) sum -= times(conjugate(column[i]), x[j + i]);
    x[j] = sum;
  }
  if constexpr (!kIsComplex<T>) {
    if (middle > begin) kNarrowSweeps[factors.rows - 2].second(factors.data, begin, middle, x);
  }
}

template void forward_band(View<const double>, Index, Index, double*);
template void forward_band(View<const Complex>, Index, Index, Complex*);
template void backward_band(View<const double>, Index, Index, double*);
template void backward_band(View<const Complex>, Index, Index, Complex*);

}  // namespace sdc
