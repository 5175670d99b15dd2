// Scalar and index types shared by every module.
#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <limits>
#include <memory>
#include <type_traits>
#include <vector>

#include "runtime/buffer.h"

namespace sdc {

using Index = std::int64_t;
using Complex = std::complex<double>;
// A 32-bit index, for arrays of indices that are stored. The "slot" of an eigenvalue is the row that holds its
// component in a block of vectors: sorting eigenvalues permutes their slots and moves no rows (secular/spectrum.h).
using Slot = std::int32_t;

inline constexpr Index kMaxOrder = std::numeric_limits<Slot>::max();
inline constexpr double kEps = 0x1p-52;

template <class T>
inline constexpr bool kIsComplex = std::is_same_v<std::remove_const_t<T>, Complex>;
// Doubles in one T.
template <class T>
inline constexpr Index kParts = kIsComplex<T> ? 2 : 1;

inline double conjugate(double x) { return x; }
inline Complex conjugate(Complex x) { return std::conj(x); }
inline double abs2(double x) { return x * x; }
inline double abs2(Complex x) { return x.real() * x.real() + x.imag() * x.imag(); }
// Products without the tests for infinities that std::complex makes.
inline double times(double a, double b) { return a * b; }
inline Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}
// The larger of |re| and |im|, which cannot overflow.
inline double largest_part(double x) { return std::abs(x); }
inline double largest_part(Complex x) { return std::max(std::abs(x.real()), std::abs(x.imag())); }
inline bool is_finite(double x) { return std::isfinite(x); }
inline bool is_finite(Complex x) { return std::isfinite(x.real()) && std::isfinite(x.imag()); }

constexpr double as_real(Index value) { return static_cast<double>(value); }
constexpr Index ceil_div(Index a, Index b) { return (a + b - 1) / b; }
constexpr Index round_up(Index a, Index b) { return ceil_div(a, b) * b; }

// Multiplies by 2^exponent, exactly, for any exponent that takes one finite double to another.
class PowerOfTwo {
 public:
  explicit PowerOfTwo(int exponent)
      : first_(std::ldexp(1.0, exponent / 2)), second_(std::ldexp(1.0, exponent - exponent / 2)) {}
  template <class T>
  T operator()(T x) const {
    return x * first_ * second_;
  }

 private:
  double first_, second_;
};

// Limits an exponent to what PowerOfTwo can take: each of its two factors must be a normal double.
inline int clamp_exponent(int exponent) {
  constexpr int kLargest = 2000;
  return std::clamp(exponent, -kLargest, kLargest);
}

// The e for which x / 2^e lies in [1, 2); 0 for x = 0.
inline int exponent_of(double x) { return x == 0 ? 0 : std::ilogb(x); }

template <class Container>
Index bytes_of(const Container& c) {
  return static_cast<Index>(c.size() * sizeof(typename Container::value_type));
}

}  // namespace sdc
