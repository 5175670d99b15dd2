// Dense QR and SVD through LAPACKE, for double and Complex. Empty matrices are allowed.
#pragma once

#include <span>

#include "dense/matrix.h"

namespace sdc {

// How many columns a unitary factor has: none, min(rows, cols), or as many as it has rows.
enum class Vectors { kNone, kThin, kFull };

// a = q r, with min(rows, cols) rows in r.
template <class T>
struct Qr {
  Matrix<T> q, r;
};
template <class T>
Qr<T> qr(Matrix<T> a, Vectors vectors = Vectors::kThin);

// a = u diag(values) v^H, values descending.
template <class T>
struct Svd {
  Matrix<T> u;
  std::vector<double> values;
  Matrix<T> v;
};
template <class T>
Svd<T> svd(Matrix<T> a, Vectors vectors);
// Keeps only the singular values above `threshold`.
template <class T>
Svd<T> svd(Matrix<T> a, double threshold);

// How many there are, which takes a fraction of that time.
template <class T>
Index rank_above(Matrix<T> a, double threshold);

// Replaces the diagonal d of a bidiagonal matrix by its singular values, descending, each to its own digits (dqds).
void bidiagonal_values(std::span<double> d, std::span<double> e);

}  // namespace sdc
