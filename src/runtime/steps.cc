#include "runtime/steps.h"

#include <cmath>

#include "runtime/error.h"

namespace sdc {
namespace {

// An estimate has two digits at best.
double to_two_digits(double x) {
  const double unit = std::pow(10.0, std::floor(std::log10(x)) - 1);
  return std::round(x / unit) * unit;
}

std::string seconds_text(double seconds) {
  return seconds < 0.1 ? text(to_two_digits(1e3 * seconds), " ms") : text(to_two_digits(seconds), " s");
}

std::string size_text(double bytes) {
  if (bytes < 1e6) return text(to_two_digits(bytes / 1e3), " kB");
  return bytes < 1e9 ? text(to_two_digits(bytes / 1e6), " MB") : text(to_two_digits(bytes / 1e9), " GB");
}

}  // namespace

double Steps::seconds() const {
  double sum = 0;
  for (const Step& step : all()) sum += step.seconds;
  return sum;
}

std::string Steps::text() const {
  std::string out;
  for (const Step& step : all()) {
    out += sdc::text(out.empty() ? "" : ", ", step.name);
    if (step.seconds > 0) out += sdc::text(" (", seconds_text(step.seconds), ")");
  }
  return bytes > 0 ? sdc::text(out, "; ", size_text(bytes)) : out;
}

}  // namespace sdc
