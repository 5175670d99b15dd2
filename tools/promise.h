// The accuracy that superdc.h promises, for clients that need it as a function of the order and tol. A decomposition
// reports its own absolute bound as the statistic error_bound.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

namespace sdc {

// 20 eps sqrt(max(n, 16)): the error, relative to |A|_2, that the library stays under at the default tolerance.
inline double working_accuracy(std::int64_t n) {
  return 20 * std::numeric_limits<double>::epsilon() * std::sqrt(static_cast<double>(std::max<std::int64_t>(n, 16)));
}

// What method spectral may add, for the option tol.
inline double spectral_accuracy(double tol) { return 1000 * (tol > 0 ? std::clamp(tol, 1e-15, 1e-6) : 1e-10); }

}  // namespace sdc
