// Solves with a stretch of columns of L D L^H, for a band L with a unit diagonal. Column j of `factors` holds 1 / d_j
// and then the entries of L below the diagonal.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// x = D^-1 L^-1 x and x = L^-H x, where L and D are the identity outside columns begin .. end-1.
template <class T>
void forward_band(View<const T> factors, Index begin, Index end, T* x);
template <class T>
void backward_band(View<const T> factors, Index begin, Index end, T* x);

}  // namespace sdc
