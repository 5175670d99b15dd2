// The SVD A = U diag(s) V^H of a matrix so small that LAPACK's time goes to its calls: Golub and Kahan's reduction to
// a bidiagonal matrix, which passes over the zeros that A has already, and their QR iteration. No BLAS is called.
#pragma once

#include "dense/matrix.h"

namespace sdc {

inline constexpr Index kSmallSvdOrder = 128;

// For at most that many rows and columns; a is destroyed. Sets min(rows, cols) values, in no order and accurate
// relative to the norm. `left` is multiplied from the right by the square U, and `right` by the square V. Either may
// have any number of rows, or none.
template <class T>
void svd_small(View<T> a, double* values, View<T> left, View<T> right);

}  // namespace sdc
