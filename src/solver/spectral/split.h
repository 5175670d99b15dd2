// One divide step: a shift, the two invariant subspaces on its sides, and the matrix on each.
#pragma once

#include "eigmat/hodlr_factor.h"
#include "solver/spectral/problem.h"

namespace sdc::spectral {

struct SplitGoal {
  // Only a half that meets (lo, hi] is computed.
  double lo = 0;
  double hi = 0;
  // Of the whole matrix. Residuals are measured against it.
  double norm = 0;
  // The most that the split's residual or its loss of orthogonality may be.
  double allowed_error = 0;
  // By which it advances the progress, if its first shift works.
  double work = 0;
};

// Side 0 is below the shift and side 1 above. Neither is empty.
template <class T>
struct Split {
  Index below = 0;
  typename HodlrFactor<T>::Halves bases;
  // Where there is a basis.
  std::array<Problem<T>, 2> parts;
  // As measured afterwards.
  double error = 0;
};

// Tries shifts until a split passes its check, or fails with SDC_ERR_NO_CONVERGENCE.
template <class T>
Split<T> split_spectrum(const Problem<T>& a, const Extent& extent, const SplitGoal& goal, Context& context);

}  // namespace sdc::spectral
