// Sturm counts of a real tridiagonal matrix with diagonal d and subdiagonal e. The number of eigenvalues below a shift
// is the number of negative pivots of S - shift I = L diag(q) L^T:
//
//   q_0 = d_0 - shift,   q_i = (d_i - shift) - e_{i-1} (e_{i-1} / q_{i-1})
//
// The count is exact for a matrix whose entries differ from those of S in their last few bits, and it never falls as
// the shift rises (Demmel, Dhillon and Ren, ETNA 3, 1995). Not squaring e keeps entries of any scale.
#pragma once

#include <span>

#include "dense/matrix.h"

namespace sdc {

// This many shifts cost no more than one, because each pivot waits for a division.
Index sturm_batch();

// `band` is the lower band storage of Band, with one row or two. The shifts are finite. Each d_i counts as
// d_i + raise |d_i|.
void sturm_counts(View<const double> band, std::span<const double> shifts, Index* counts, double raise = 0);

}  // namespace sdc
