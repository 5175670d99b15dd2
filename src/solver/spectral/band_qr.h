// The QR factorisation for the first Halley step (sign.h) on a band matrix X:
//
//   [sqrt(c) X; I] = [Q_1; Q_2] R,   which gives   X (I + c X^2)^-1 = Q_1 Q_2^H / sqrt(c).
//
// This avoids factoring I + c X^2, which is ill-conditioned when the gap is small. Šušnjara and Kressner, section 3.3,
// and line 2 of algorithm 2.
#pragma once

#include <array>

#include "hodlr/hodlr.h"
#include "matrix/structures.h"

namespace sdc::spectral {

// Q_1 and Q_2 of [factor (A - shift I); I] = [Q_1; Q_2] R. They are exact HODLR matrices of rank twice the
// half-bandwidth, on the tree of `shape`, whose leaves must have no fewer rows than the half-bandwidth.
template <class T>
std::array<hodlr::Hodlr<T>, 2> stacked_band_qr(const Band<T>& a, double shift, double factor,
                                               const hodlr::Hodlr<T>& shape, Context& context);

}  // namespace sdc::spectral
