// A shift z of A - z B, as a ratio: so it may be huge or infinite, and nothing overflows on the way to its resolvent.
#pragma once

#include "runtime/types.h"

namespace sdc {

// Stands for  2^exponent (alpha A - beta B)^-1.  B = I for a matrix. Neither number is much larger than 1.
struct Shift {
  Complex alpha = 1;
  Complex beta = 0;
  int exponent = 0;

  bool is_real() const { return alpha.imag() == 0 && beta.imag() == 0; }
};

// (2^exponent A - z B)^-1.
inline Shift shift_at(Complex z, int exponent) {
  const int scale = z == 0.0 ? exponent : std::max(exponent, exponent_of(largest_part(z)));
  return {std::ldexp(1.0, exponent - scale), PowerOfTwo(clamp_exponent(-scale))(z), clamp_exponent(-scale)};
}

inline constexpr Shift kInverseOfB{0, -1, 0};

}  // namespace sdc
