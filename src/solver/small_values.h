// For method auto: the eigenvalues near zero in a whole spectrum of a sparse matrix get their own digits, from method
// slice (slice/refine.h). Their columns of Q span nearly the right subspace already, so one small factor turns them:
//
//   Q(:, doubtful) <- Q(:, doubtful) U,   U = Q(:, doubtful)^H X  made unitary,
//
// for the refined vectors X. Where they are a good part of what is wanted, X takes the place of Q instead.
#pragma once

#include "solver/slice/slice.h"

namespace sdc {

// `solution` has all eigenvalues, and afterwards at least the `wanted`. Those that it cannot afford get
// Verdict::kFailed.
void resolve_small_values(const StructuredMatrix& a, slice::IndexRange wanted, bool vectors, LazySlicer& slicer,
                          Solution& solution, Context& context);

}  // namespace sdc
