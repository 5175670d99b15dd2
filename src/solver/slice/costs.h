// Rough times and sizes of method slice, for method auto and early refusals.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc::slice {

// The leaf size at which a tree of that rank is factored soonest.
inline Index leaf_size_for_fronts(Index rank) { return std::max<Index>(32, 2 * rank); }

// The memory for `count` eigenpairs, without the factors. `parts` is 1 for real and 2 for complex entries.
double result_bytes(Index order, Index count, bool vectors, Index parts, int threads);

// Whether the matrix is large and without structure. All its eigenvalues from LAPACK then come sooner than one count.
bool fronts_are_too_large(const StructuredMatrix& a);

struct Cost {
  double seconds;
  double bytes;
};
Cost estimate_cost(const StructuredMatrix& a, Index count, bool vectors, int threads);

}  // namespace sdc::slice
