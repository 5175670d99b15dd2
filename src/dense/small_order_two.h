// Order 2 in closed form, with digits of their own for both eigenvalues and for every entry of the eigenvectors:
//
//   A = [a conj(b); b c],   g = h + sign(h) hypot(h, |b|) for h = (c - a) / 2,   t = b / g.
//
// The eigenvalues are a - |b|^2 / g and c + |b|^2 / g, with the vectors (1, -t) and (conj(t), 1). The one nearer to
// zero may cancel, so it is taken as the determinant over the other.
#pragma once

#include "dense/doubled.h"
#include "dense/small_tridiagonal.h"

namespace sdc {

// As eigh_small. Returns false, with nothing written, if the determinant underflows or doubled precision leaves it in
// doubt. One that it cannot tell from zero counts as zero.
template <class T>
bool eigh_order_two(View<T> m, double* values, bool vectors) {
  const double unit =
      unit_near(std::max({std::abs(std::real(m(0, 0))), std::abs(std::real(m(1, 1))), largest_part(m(1, 0))}));
  const double a = std::real(m(0, 0)) / unit;
  const double c = std::real(m(1, 1)) / unit;
  const T b = m(1, 0) / unit;
  const double determinant = rounded(exact_product(a, c) - exact_product(std::real(b), std::real(b)) -
                                     exact_product(std::imag(b), std::imag(b)));
  const double terms = std::abs(a * c) + abs2(b);
  const bool has_terms = m(1, 0) != T{} || (std::real(m(0, 0)) != 0 && std::real(m(1, 1)) != 0);
  if ((has_terms && terms < 0x1p-800) || (determinant != 0 && std::abs(determinant) < 0x1p-66 * terms)) return false;

  const double half_gap = (c - a) / 2;
  const T t = b == T{} ? b : b / (half_gap + std::copysign(std::hypot(half_gap, std::abs(b)), half_gap));
  const double moved = std::real(times(conjugate(b), t));
  std::array w{a - moved, c + moved};
  const int larger = std::abs(w[1]) > std::abs(w[0]) ? 1 : 0;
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
