// The unscaled forward Fourier transform of any length n:  y_k = sum_j x_j exp(-2 pi i j k / n).
// The build chooses between two implementations: fft.cc, and fft_fftw.cc for the option fftw.
#pragma once

#include <numbers>

#include "runtime/types.h"

namespace sdc {

// Threads may share one, each with a work array of its own.
class Fft {
 public:
  virtual ~Fft() = default;

  virtual Index work_length() const = 0;
  // In place. `work` has room for work_length() numbers.
  virtual void run(Complex* x, Complex* work) const = 0;
};

// For a length of at least 1.
std::unique_ptr<const Fft> make_fft(Index length);

// sin(pi m / period) for 0 <= m <= period, to full relative accuracy.
inline double exact_sine(Index m, Index period) {
  return std::sin(std::numbers::pi * as_real(std::min(m, period - m)) / as_real(period));
}

// exp(-2 pi i k / n), for 0 <= k < n.
inline Complex unit_root(Index k, Index n) {
  // The error of a sine grows with its angle, so this is the nearest quarter turn and a small rest.
  const Index quarters = (8 * k + n) / (2 * n);
  const Complex rest =
      std::polar(1.0, -1.5707963267948966 * static_cast<double>(4 * k - quarters * n) / static_cast<double>(n));
  const Complex turned = quarters % 2 == 0 ? rest : Complex(rest.imag(), -rest.real());
  return quarters % 4 < 2 ? turned : -turned;
}

}  // namespace sdc
