// The accuracy promise, written apart from the library's own copy so that a change there fails the tests.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace sdc::test {

// 20 eps sqrt(max(n, 16)).
inline double bound(std::int64_t n) {
  return 20 * 0x1p-52 * std::sqrt(static_cast<double>(std::max<std::int64_t>(n, 16)));
}

}  // namespace sdc::test
