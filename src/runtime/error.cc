#include "runtime/error.h"

#include <array>
#include <charconv>

namespace sdc {

std::string number_text(double value) {
  std::array<char, 32> digits{};
  const auto end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 6);
  return {digits.begin(), end.ptr};
}

}  // namespace sdc
