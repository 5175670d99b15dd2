// Method spectral: divide and conquer on the spectrum, in HODLR arithmetic (Šušnjara and Kressner, algorithm 5).
// A split (split.h) turns A into diag(A_below, A_above) in the basis [Q_below Q_above]. Recursion gives the
// eigenvectors Q_1 and Q_2 of the two parts, and those of A are
//
//   Q = [Q_below Q_above] diag(Q_1, Q_2).
#pragma once

#include "matrix/structured_matrix.h"
#include "solver/solution.h"

namespace sdc {

Solution solve_spectral(const StructuredMatrix& a, const Request& request, Context& context);

}  // namespace sdc
