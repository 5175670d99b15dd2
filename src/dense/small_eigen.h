// Dense Hermitian matrices so small that LAPACK's time goes to its calls: Householder's reduction, then the QL
// iteration of small_tridiagonal.h, all on the stack. There is no BLAS call, so no gate to pass.
#pragma once

#include "dense/matrix.h"

namespace sdc {

inline constexpr Index kSmallEigenOrder = 64;

// Reads the lower triangle of a matrix of at most that order, with finite entries of any scale, and not the imaginary
// part of its diagonal. With `vectors` it is overwritten by the eigenvectors; without, it is left alone. The
// eigenvalues ascend, and are accurate relative to the norm; one that does not fit a double is infinite.
template <class T>
void eigh_small(View<T> a, double* values, bool vectors);

}  // namespace sdc
