// LAPACK's Hermitian eigensolvers (QR, and divide and conquer), for double and Complex. Eigenvalues ascend.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// Reads the lower triangle of a and destroys it; with `vectors`, a becomes the eigenvectors.
template <class T>
void eigh(View<T> a, double* values, bool vectors);

// d becomes the eigenvalues and e is destroyed. `vectors` is n-by-n, or empty for none.
void eigh_tridiagonal(Index n, double* d, double* e, View<double> vectors);

// The diagonal d and the subdiagonal e of a matrix similar to that in the lower band storage `band`, which is
// destroyed.
template <class T>
void reduce_band(View<T> band, double* d, double* e);

// Whether this thread is in one of the calls above.
bool inside_lapack();

}  // namespace sdc
