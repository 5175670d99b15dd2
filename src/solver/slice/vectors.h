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

// Fills the vectors that the pairs lack, and checks every residual. Fails with SDC_ERR_NO_CONVERGENCE if one breaks
// the promise. Takes the call's progress to its end.
template <class T>
void complete_vectors(const Form<T>& form, Iterations<T>& iterations, Pairs<T>& pairs, Context& context);

}  // namespace sdc::slice
