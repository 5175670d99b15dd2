// Householder QR of a few columns, for the reductions to a band.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// a = (I - V T V^H) R. As in LAPACK, a becomes R and, below the diagonal, V without its ones. The upper triangle of t,
// whose order is the smaller of a's sizes, becomes T.
template <class T>
void factor_panel_qr(View<T> a, View<T> t);

}  // namespace sdc
