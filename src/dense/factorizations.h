// Dense QR and SVD through LAPACKE, for double and Complex. Empty matrices are allowed.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// a = q r, with k = min(rows, cols) orthonormal columns in q and k rows in r.
template <class T>
struct Qr {
  Matrix<T> q, r;
};
template <class T>
Qr<T> qr(Matrix<T> a);

// a = u diag(values) v^H, values descending.
template <class T>
struct Svd {
  Matrix<T> u;
  std::vector<double> values;
  Matrix<T> v;
};
// Keeps only the singular values above `threshold`.
template <class T>
Svd<T> svd(Matrix<T> a, double threshold);

// How many there are, which takes a fraction of that time.
template <class T>
Index rank_above(Matrix<T> a, double threshold);

}  // namespace sdc
