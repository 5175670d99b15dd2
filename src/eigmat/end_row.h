// The tails (tails.h) in the first or last row of Q alone, as for the weights of a quadrature rule:
//
//   q_0 = r_0 r_1 ... r_{a-1} q_a,   for the anchor a.
//
// Rows of Q are formed from that end inwards, and dropped, until each column has met its anchor or has underflowed.
// The last few columns are formed instead.
#pragma once

#include "eigmat/tails.h"
#include "runtime/function_ref.h"

namespace sdc {

// form(first_row, first, block) gives entries of the eigenvectors for `lambda`. Returns those at position 0, each
// within `allowed` of what that gives.
std::vector<double> end_row_with_tails(TailEnd end, std::span<const double> lambda, double allowed,
                                       FunctionRef<Index, Index, View<double>> form);

}  // namespace sdc
