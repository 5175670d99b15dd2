// Eigenvalues of a real tridiagonal matrix from Sturm counts alone:
//
//   w_k = the largest double at which the count is at most k
//
// The counts are monotonic, so this does not depend on the shifts tried, the threads or the other eigenvalues asked
// for.
#pragma once

#include "dense/matrix.h"
#include "runtime/context.h"
#include "solver/slice/bracket.h"

namespace sdc::slice {

// Writes the eigenvalues `wanted`, which `start` holds, and returns how many shifts it counted at. Each eigenvalue is a
// unit of progress.
Index bisect_tridiagonal(View<const double> band, const Bracket& start, IndexRange wanted, double* values,
                         Context& context);

}  // namespace sdc::slice
