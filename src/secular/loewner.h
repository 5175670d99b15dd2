// Löwner's formula: the vector v for which the computed roots lambda are the exact eigenvalues of diag(d) + v v^T,
//
//   v_i^2 = prod_j (lambda_j - d_i) / prod_{j != i} (d_j - d_i).
//
// Eigenvectors formed from v in place of z are orthogonal to working precision. Ou and Xia, (4.23); for an arrowhead,
// which has one root more and the opposite sign, Gu and Eisenstat, (7).
#pragma once

#include "secular/eigenbasis.h"

namespace sdc {

// From the poles and offsets of `basis`, sets its pole scales v, with the signs of z.
void set_pole_scales(Eigenbasis& basis, const double* z, const fmm::BoxTree& tree, Scratch& scratch, int threads);

}  // namespace sdc
