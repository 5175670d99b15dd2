// Eigenvalues of a real tridiagonal matrix from Sturm counts alone:
//
//   w_k = the largest double at which the count is at most k
//
// The counts are monotonic, so this does not depend on the shifts tried, the threads or the other eigenvalues asked
// for.
#pragma once

#include <span>

#include "dense/matrix.h"
#include "runtime/context.h"
#include "solver/slice/bracket.h"

namespace sdc::slice {

// A task of fewer pivots than this, in each lane, does not repay waking a thread.
inline constexpr Index kThreadedBisectionOrder = 1 << 13;

// Writes the eigenvalues `wanted`, which `start` holds, and returns how many shifts it counted at. Each eigenvalue is a
// unit of progress.
Index bisect_tridiagonal(View<const double> band, const Bracket& start, IndexRange wanted, double* values,
                         Context& context);

// Sturm counts are exact for entries that are changed by no more than this. A change off the diagonal amounts to
// scaling the rows, which moves each eigenvalue in its own last bits, and to a change on the diagonal.
inline constexpr double kSturmNoise = 16 * kEps;

// For each of the eigenvalues from number `first` on: whether no such change could move it by `allowed_error` times
// itself.
std::vector<bool> are_determined(View<const double> band, Index first, std::span<const double> values,
                                 double allowed_error);

}  // namespace sdc::slice
