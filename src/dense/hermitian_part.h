#pragma once

#include "dense/matrix.h"
#include "dense/promise.h"

namespace sdc {

// How far a(i, j) may be from the conjugate of a(j, i) at order n, relative to the largest entry.
inline double symmetry_tolerance(Index n) { return promised_error(n); }

// a = a^H, for a square matrix.
template <class T>
void adjoint_in_place(View<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = j; i < a.rows; ++i) {
      const T lower = a(i, j);
      a(i, j) = conjugate(a(j, i));
      a(j, i) = conjugate(lower);
    }
  }
}

// Makes a square matrix Hermitian from its lower triangle.
template <class T>
void mirror_lower_triangle(View<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    a(j, j) = std::real(a(j, j));
    for (Index i = j + 1; i < a.rows; ++i) a(j, i) = conjugate(a(i, j));
  }
}

// a = diag(scales) a diag(scales).
template <class T>
void scale_on_both_sides(View<T> a, const std::vector<double>& scales) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) a(i, j) *= scales[i] * scales[j];
  }
}

// a = (a + a^H) / 2, for a square matrix whose entries are far from overflow.
template <class T>
void keep_hermitian_part(View<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    a(j, j) = std::real(a(j, j));
    for (Index i = j + 1; i < a.rows; ++i) {
      a(i, j) = (a(i, j) + conjugate(a(j, i))) * 0.5;
      a(j, i) = conjugate(a(i, j));
    }
  }
}

}  // namespace sdc
