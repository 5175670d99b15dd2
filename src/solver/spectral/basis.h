// An orthonormal basis Q for the range of an orthogonal projector P (Šušnjara and Kressner, section 4).
// Incomplete Cholesky selects well-conditioned columns C, with P(C, C) = R^H R (algorithm 3). Then
//
//   Q = [P(:, C) R^-1, Q_c],
//
// where the first part is (13), and the range correction Q_c supplies the missing columns (algorithm 4).
#pragma once

#include "hodlr/hodlr.h"

namespace sdc::spectral {

// Q, with `rank` columns. C holds the columns whose pivots r_ii^2 exceed `threshold`; the paper's delta bounds r_ii
// itself. The option `oversampling` applies.
template <class T>
hodlr::Hodlr<T> range_basis(const hodlr::Hodlr<T>& projector, Index rank, double threshold,
                            const hodlr::Arithmetic& arithmetic);

}  // namespace sdc::spectral
