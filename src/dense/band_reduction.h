// A = H B H^H for a Hermitian A, with a band B and a product of reflectors H, in (2/3) n^3 multiply-adds that are all
// in matrix products.
#pragma once

#include "dense/block_rows.h"

namespace sdc {

template <class T>
struct BandReduction {
  // Lower band storage: band(i - j, j) = B(i, j).
  Matrix<T> band;
  // What Reflectors is made from.
  BlockRows<T> vectors;
  Buffer<T> tau;
};

// The diagonal blocks of `a` hold both their triangles, and its norm is about 1. 0 < width < order.
// It reports one unit of progress in all.
template <class T>
BandReduction<T> reduce_to_band(BlockRows<T> a, Index width, int threads);

}  // namespace sdc
