// Orthonormal eigenvectors for known eigenvalues. One that stands apart gets its vector by inverse iteration, and the
// others in clusters (cluster.h). Two such vectors with the residuals r_i and r_j overlap by
//
//   |x_i^H x_j| <= (|r_i| + |r_j|) / |w_i - w_j|,
//
// which is small but far above eps. So last, X <- X R^-1 with R^H R = X^H X. That adds to each residual only overlaps
// times gaps, which are residuals again.
#pragma once

#include "solver/slice/inverse_iteration.h"
#include "solver/slice/pairs.h"

namespace sdc::slice {

// Eigenvalues nearer than this many rounding levels form a cluster. The others' vectors then overlap by a few percent
// at most.
inline constexpr double kClusterGap = 64;

// Inverse iteration at value k of the pairs. Sets its scale and vector, and returns the iteration's copy of that.
template <class T>
const T* find_vector(Index k, InverseIteration<T>& iteration, Pairs<T>& pairs, const Context& context);

// x = x R^-1, with R^H R = x^H x. Returns false, and leaves x alone, unless its columns are nearly orthonormal already.
template <class T>
bool orthonormalize(View<T> x, Context& context);

// Fills the vectors that the pairs lack, and checks every residual against the promise at that `scale`. Fails with
// SDC_ERR_NO_CONVERGENCE if one breaks it. Either precision may be null if no pair is of it. Takes the call's progress
// to its end.
template <class T>
void complete_vectors(const Form<T>& form, double scale, Iterations<T>* plain, Iterations<T>* doubled, Pairs<T>& pairs,
                      Context& context);

}  // namespace sdc::slice
