// What is known of one eigenvalue's error.
#pragma once

#include <cstdint>

namespace sdc {

enum class Verdict : std::uint8_t {
  // It keeps the normwise promise.
  kNormwise,
  // A bound of its own shows that it has its digits.
  kResolved,
  // Doubled precision cannot tell it from zero, as in an exact null space.
  kZero,
  // It is in doubt, and its own bound is too large or would cost too much.
  kFailed,
};

}  // namespace sdc
