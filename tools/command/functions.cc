#include "functions.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sdc::cli {
namespace {

using Complex = std::complex<double>;

// What becomes of an argument that cannot be told from zero.
enum class NearZero { kKept, kZero, kZeroIfNegative };

struct Function {
  const char* name;
  NearZero near_zero;
  Complex (*value)(double);
};

constexpr std::array kFunctions{
    Function{"exp", NearZero::kKept, [](double x) -> Complex { return std::exp(x); }},
    Function{"expi", NearZero::kKept,
             [](double x) -> Complex {
               return {std::cos(x), std::sin(x)};
             }},
    Function{"cos", NearZero::kKept, [](double x) -> Complex { return std::cos(x); }},
    Function{"sin", NearZero::kKept, [](double x) -> Complex { return std::sin(x); }},
    Function{"sqrt", NearZero::kZeroIfNegative, [](double x) -> Complex { return std::sqrt(x); }},
    Function{"invsqrt", NearZero::kZero, [](double x) -> Complex { return 1 / std::sqrt(x); }},
    Function{"log", NearZero::kZero, [](double x) -> Complex { return std::log(x); }},
    Function{"abs", NearZero::kKept, [](double x) -> Complex { return std::abs(x); }},
    Function{"sign", NearZero::kZero, [](double x) -> Complex { return (x > 0) - (x < 0); }}};

}  // namespace

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  names.reserve(kFunctions.size());
  for (const auto& function : kFunctions) names.emplace_back(function.name);
  return names;
}

Values evaluate_function(const std::string& name, double factor, std::span<const double> eigenvalues,
                         double uncertainty) {
  const auto* f = std::find_if(kFunctions.begin(), kFunctions.end(), [&](const auto& g) { return g.name == name; });
  if (f == kFunctions.end()) fail("no function is named {}", excerpt(name));
  Values values{name == "expi", {}};
  for (Index k = 0; k < std::ssize(eigenvalues); ++k) {
    const double w = eigenvalues[k], x = factor * w;
    const bool as_zero = std::abs(w) <= uncertainty &&
                         (f->near_zero == NearZero::kZero || (f->near_zero == NearZero::kZeroIfNegative && x < 0));
    const Complex value = f->value(as_zero ? 0 : x);
    if (!std::isfinite(value.real())) {
      fail("{}({}) is not a finite real number; it is needed for eigenvalue {}{}", name, x, k,
           as_zero ? ", which is zero to working accuracy" : "");
    }
    values.append(value);
  }
  return values;
}

}  // namespace sdc::cli
