// One split (Šušnjara and Kressner, (2), and lines 5 to 9 of algorithm 5). For a shift mu and S = sign(A - mu I), let
// Q_below and Q_above be orthonormal bases for the ranges of the projectors (I - S) / 2 and (I + S) / 2. Then
//
//   [Q_below Q_above]^H A [Q_below Q_above] = diag(A_below, A_above).
//
// We call the eigenvalues on one side of mu a half, and A_below and A_above the parts.
#pragma once

#include "eigmat/hodlr_factor.h"
#include "solver/spectral/problem.h"

namespace sdc::spectral {

struct SplitGoal {
  // Only a half that meets (lo, hi] is computed.
  double lo = 0;
  double hi = 0;
  // The norm of the whole matrix, against which residuals are measured.
  double norm = 0;
  // The most that the split's residual or its loss of orthogonality may be.
  double allowed_error = 0;
  // The progress that the split reports, if its first shift works.
  double work = 0;
};

// Side 0 is below the shift and side 1 above. Neither is empty.
template <class T>
struct Split {
  Index below = 0;  // the number of eigenvalues below the shift
  typename HodlrFactor<T>::Halves bases;
  // Set only for a side whose basis was computed.
  std::array<Problem<T>, 2> parts;
  // The larger of the measured residual and loss of orthogonality.
  double error = 0;
};

// Tries shifts until a split passes its check, or fails with SDC_ERR_NO_CONVERGENCE.
template <class T>
Split<T> split_spectrum(const Problem<T>& a, const Extent& extent, const SplitGoal& goal, Context& context);

}  // namespace sdc::spectral
