// Doubled precision: a number is the sum of two doubles, of which the second holds the first's rounding error (Dekker,
// Numer. Math. 18, 1971). A result errs by a few times 2^-106 times its operands. That is what backward error analysis
// asks for, and it is the same on every processor, unlike long double.
#pragma once

#include "runtime/types.h"

namespace sdc {

struct Doubled {
  double hi = 0;
  double lo = 0;
};

struct DoubledComplex {
  Doubled re, im;
};

template <class T>
using DoubledOf = std::conditional_t<kIsComplex<T>, DoubledComplex, Doubled>;

inline Doubled doubled(double x) { return {x, 0}; }
inline DoubledComplex doubled(Complex x) { return {{x.real(), 0}, {x.imag(), 0}}; }
inline double rounded(Doubled x) { return x.hi; }
inline Complex rounded(const DoubledComplex& x) { return {x.re.hi, x.im.hi}; }

// For a `small` of about the rounding error of `large`, or less.
inline Doubled normalized(double large, double small) {
  const double sum = large + small;
  return {sum, small - (sum - large)};
}

inline Doubled exact_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

inline Doubled exact_product(double a, double b) {
  const double product = a * b;
#if defined(FP_FAST_FMA) || defined(__ARM_FEATURE_FMA)
  return {product, std::fma(a, b, -product)};
#else
  // Halves of 26 bits have exact products.
  const auto upper_half = [](double x) {
    const double spread = (0x1p27 + 1) * x;
    return spread - (spread - x);
  };
  const double a_hi = upper_half(a);
  const double b_hi = upper_half(b);
  const double a_lo = a - a_hi;
  const double b_lo = b - b_hi;
  return {product, ((a_hi * b_hi - product) + a_hi * b_lo + a_lo * b_hi) + a_lo * b_lo};
#endif
}

inline Doubled operator-(Doubled a) { return {-a.hi, -a.lo}; }
inline Doubled operator+(Doubled a, Doubled b) {
  const Doubled sum = exact_sum(a.hi, b.hi);
  return normalized(sum.hi, sum.lo + (a.lo + b.lo));
}
inline Doubled operator-(Doubled a, Doubled b) { return a + -b; }
inline Doubled operator*(Doubled a, Doubled b) {
  const Doubled product = exact_product(a.hi, b.hi);
  return normalized(product.hi, product.lo + (a.hi * b.lo + a.lo * b.hi));
}
inline Doubled reciprocal(Doubled a) {
  const double first = 1 / a.hi;
  return normalized(first, first * rounded(doubled(1.0) - a * doubled(first)));
}
inline Doubled conjugate(Doubled a) { return a; }
inline Doubled real_part(Doubled a) { return a; }
// Exact, where `power` is one of two.
inline Doubled scaled(Doubled a, double power) { return {a.hi * power, a.lo * power}; }

inline DoubledComplex operator-(const DoubledComplex& a) { return {-a.re, -a.im}; }
inline DoubledComplex operator+(const DoubledComplex& a, const DoubledComplex& b) { return {a.re + b.re, a.im + b.im}; }
inline DoubledComplex operator-(const DoubledComplex& a, const DoubledComplex& b) { return a + -b; }
inline DoubledComplex operator*(const DoubledComplex& a, Doubled b) { return {a.re * b, a.im * b}; }
inline DoubledComplex operator*(const DoubledComplex& a, const DoubledComplex& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
inline DoubledComplex conjugate(const DoubledComplex& a) { return {a.re, -a.im}; }
inline Doubled real_part(const DoubledComplex& a) { return a.re; }
inline DoubledComplex scaled(const DoubledComplex& a, double power) {
  return {scaled(a.re, power), scaled(a.im, power)};
}

// One step of Newton's method from the rounded modulus.
inline Doubled modulus(const DoubledComplex& a) {
  const double first = std::abs(rounded(a));
  if (first < std::numeric_limits<double>::min()) return doubled(first);
  const double to_one = std::ldexp(1.0, -exponent_of(first));
  const DoubledComplex z = scaled(a, to_one);
  const double root = first * to_one;
  const double excess = rounded(z.re * z.re + z.im * z.im - exact_product(root, root));
  return normalized(first, excess / (2 * root) / to_one);
}

}  // namespace sdc
