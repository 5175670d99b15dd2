// Constructors for tridiagonal and band matrices.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

// From finite, unscaled entries in BandForm's layout. The matrix is T band T^H, where T has no phases.
// Outer diagonals that are zero are dropped, and a complex tridiagonal matrix is made real by phases.
template <class T>
StructuredMatrix from_lower_band(Matrix<T> band, Transform transform, Context& context);

template <class T>
StructuredMatrix from_tridiagonal(Index n, const double* d, const T* e, Context& context);

// From LAPACK's band storage, (kd+1)-by-n.
template <class T>
StructuredMatrix from_lapack_band(View<const T> ab, bool lower, Context& context);

}  // namespace sdc
