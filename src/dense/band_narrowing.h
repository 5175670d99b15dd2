// A narrow band with the eigenvalues of a wide one, by chasing bulges a panel at a time: about 7 n^2 b multiply-adds at
// half-bandwidth b, all in matrix products. The transformation is not kept.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// Both are in lower band storage, band(i - j, j) = A(i, j), and the norm is about 1. 0 < width < the half-bandwidth.
// It reports one unit of progress in all.
template <class T>
Matrix<T> narrowed_band(ConstView<T> band, Index width, int threads);

// The entries that it works in.
inline double narrowing_entries(Index order, Index half_bandwidth) {
  return 3 * as_real(order) * as_real(half_bandwidth);
}

}  // namespace sdc
