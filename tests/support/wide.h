// The oracles' numbers: 64 bits or more, and exponents far beyond a double's. Where long double is no more than double,
// as on Apple's processors, they are Boost's. So they are on Windows, where Zig's runtime fails at such exponents.
#pragma once

#include <cfloat>
#include <cmath>
#include <complex>

#if LDBL_MANT_DIG >= 64 && !defined(_WIN32)

namespace sdc::test {
using Long = long double;
using Wide = std::complex<long double>;
namespace wide = std;
}  // namespace sdc::test

#else

// Older releases would use what C++17 has dropped.
#define BOOST_NO_CXX98_FUNCTION_BASE
#include <boost/multiprecision/cpp_complex.hpp>

namespace sdc::test {
using Wide = boost::multiprecision::cpp_complex<64, boost::multiprecision::digit_base_2, void, int, -16382, 16383>;
using Long = Wide::value_type;
namespace wide = boost::multiprecision;
}  // namespace sdc::test

#endif

namespace sdc::test {

inline Long wide_pi() { return wide::acos(Long(-1)); }

inline std::complex<double> narrowed(const Wide& z) {
  return {static_cast<double>(z.real()), static_cast<double>(z.imag())};
}

}  // namespace sdc::test
