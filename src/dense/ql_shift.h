// What the iterations on leaves share: small_tridiagonal.h, small_svd.h and solver/arrowhead/leaf_batch.h.
#pragma once

#include "runtime/error.h"
#include "runtime/types.h"

namespace sdc {

// Wilkinson's shift is d less this: the eigenvalue of [d e; e below] that is nearer to d. No square may underflow.
inline double wilkinson_offset(double d, double e, double below) {
  const double half_gap = (below - d) / 2;
  return e * e / (half_gap + std::copysign(std::sqrt(half_gap * half_gap + e * e), half_gap));
}

// That shift takes about two sweeps for an eigenvalue. The limit is LAPACK's too.
inline void check_sweeps(Index sweeps, Index order) {
  constexpr Index kMostSweeps = 30;
  if (sweeps > kMostSweeps * order)
    fail(SDC_ERR_NO_CONVERGENCE, "the QL iteration did not converge on a block of order ", order);
}

}  // namespace sdc
