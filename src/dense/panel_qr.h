// Householder QR of a few columns, for the reductions to a band. LAPACK spends most of such a panel's time on calls.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// a = (I - V T V^H) R, for columns of a matrix whose norm is about 1. a becomes R and, below the diagonal, V without
// its ones. The upper triangle of t, whose order is the smaller of a's sizes, becomes T.
void factor_panel_qr(View<double> a, View<double> t);
void factor_panel_qr(View<Complex> a, View<Complex> t);

}  // namespace sdc
