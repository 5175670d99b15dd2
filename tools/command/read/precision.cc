#include "read/precision.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "read/text.h"

namespace sdc::cli {
namespace {

// Numbers with fewer digits were typed, and a difference between them is a slip.
constexpr int kLeastRoundedDigits = 5;
// What programs print of a single-precision number.
constexpr int kLeastSingleDigits = 6, kMostSingleDigits = 9;
constexpr double kSingleSpacing = std::numeric_limits<float>::epsilon();
// Half precision would otherwise let any large matrix pass.
constexpr double kMostRelativeError = 1.0 / 64;

// The fewest that read back exactly.
int significant_digits(double value) {
  std::array<char, 32> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific).ptr;
  return static_cast<int>(std::count_if(text.data(), std::find(text.data(), end, 'e'), is_digit));
}

bool is_single(double value) {
  return std::abs(value) <= std::numeric_limits<float>::max() && value == static_cast<float>(value);
}

}  // namespace

double rounding_error(const Values& values, Index n) {
  double largest = 0;
  for (const double part : values.parts) largest = std::max(largest, std::abs(part));
  // The library's own rule, with the spacing in place of epsilon.
  const auto computed_in = [&](double spacing) {
    return std::min(20 * spacing * std::sqrt(std::max<double>(n, 16)), kMostRelativeError) * largest;
  };
  if (values.spacing > 0) return computed_in(values.spacing);
  if (std::ranges::all_of(values.parts, [](double part) { return part == std::floor(part); })) {
    return computed_in(std::numeric_limits<double>::epsilon());
  }
  int digits = 0;
  for (auto part = values.parts.begin();
       part != values.parts.end() && digits < std::numeric_limits<double>::digits10 + 1; ++part) {
    digits = std::max(digits, significant_digits(*part));
  }
  if (digits < kLeastRoundedDigits) return computed_in(std::numeric_limits<double>::epsilon());
  const bool was_single =
      digits >= kLeastSingleDigits && (digits <= kMostSingleDigits || std::ranges::all_of(values.parts, is_single));
  // Each of the two parts of a complex entry may differ by a unit in the last place.
  const double last_place = std::pow(10.0, std::floor(std::log10(largest)) + 1 - digits);
  return 1.5 * last_place + computed_in(was_single ? kSingleSpacing : std::numeric_limits<double>::epsilon());
}

}  // namespace sdc::cli
