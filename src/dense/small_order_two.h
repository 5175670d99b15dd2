// Order 2 in closed form, with digits of their own for both eigenvalues and for every entry of the eigenvectors:
//
//   A = [a conj(b); b c],   g = h + sign(h) hypot(h, |b|) for h = (c - a) / 2,   t = b / g.
//
// The eigenvalues are a - |b|^2 / g and c + |b|^2 / g, with the vectors (1, -t) and (conj(t), 1). The one nearer to
// zero may cancel, so it is taken as the determinant over the other.
#pragma once

#include <numeric>

#include "dense/doubled.h"
#include "dense/small_tridiagonal.h"

namespace sdc {

// a c - |b|^2, however much cancels. Each pass keeps the sum exact, and leaves the earlier terms smaller by about eps.
inline double determinant_of_order_two(double a, Complex b, double c) {
  constexpr int kPasses = 3;
  const Doubled diagonal = exact_product(a, c);
  const Doubled re = exact_product(b.real(), -b.real());
  const Doubled im = exact_product(b.imag(), -b.imag());
  std::array terms{diagonal.hi, re.hi, im.hi, diagonal.lo, re.lo, im.lo};
  for (int pass = 0; pass < kPasses; ++pass) {
    for (std::size_t i = 1; i < terms.size(); ++i) {
      const Doubled sum = exact_sum(terms[i - 1], terms[i]);
      terms[i - 1] = sum.lo;
      terms[i] = sum.hi;
    }
  }
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

// As eigh_small. Returns false, with nothing written, if the determinant may underflow.
template <class T>
bool eigh_order_two(View<T> m, double* values, bool vectors) {
  const double unit =
      unit_near(std::max({std::abs(std::real(m(0, 0))), std::abs(std::real(m(1, 1))), largest_part(m(1, 0))}));
  const double a = std::real(m(0, 0)) / unit;
  const double c = std::real(m(1, 1)) / unit;
  const T b = m(1, 0) / unit;
  const bool has_terms = m(1, 0) != T{} || (std::real(m(0, 0)) != 0 && std::real(m(1, 1)) != 0);
  if (has_terms && std::abs(a * c) + abs2(b) < 0x1p-800) return false;

  const double half_gap = (c - a) / 2;
  const T t = b == T{} ? b : b / (half_gap + std::copysign(std::hypot(half_gap, std::abs(b)), half_gap));
  const double moved = std::real(times(conjugate(b), t));
  std::array w{a - moved, c + moved};
  const int larger = std::abs(w[1]) > std::abs(w[0]) ? 1 : 0;
  const double determinant = determinant_of_order_two(a, b, c);
  w[1 - larger] = determinant == 0 ? 0 : determinant / w[larger];
  const int first = w[1] < w[0] ? 1 : 0;
  values[first] = w[0] * unit;
  values[1 - first] = w[1] * unit;
  if (!vectors) return true;
  const double cosine = 1 / std::sqrt(1 + abs2(t));
  m(0, first) = m(1, 1 - first) = cosine;
  m(1, first) = -t * cosine;
  m(0, 1 - first) = conjugate(t) * cosine;
  return true;
}

}  // namespace sdc
