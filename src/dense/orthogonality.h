// LAPACK's divide and conquer now and then returns close eigenvectors that overlap by thousands of rounding errors.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// Probes the square matrix of eigenvectors q in O(n^2), and only if it is not orthogonal mends it, in O(n^3) time and
// 2 n^2 entries of memory. Residuals stay small, since an overlap times its gap is no more than two residuals.
template <class T>
void restore_orthogonality(View<T> q);

}  // namespace sdc
