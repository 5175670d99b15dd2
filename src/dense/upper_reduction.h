// A = H B G^H for a matrix with at least as many rows as columns, where B is upper triangular and H and G are products
// of reflectors. All the work is in matrix products.
#pragma once

#include "dense/reflectors.h"

namespace sdc {

template <class T>
struct UpperReduction {
  // rows(j - i, i) = B(i, j), for the square that holds all of B's entries.
  Matrix<T> rows;
  // H and G, where they are kept.
  std::shared_ptr<const Reflectors<T>> left, right;
};

// All of `a` is stored, and its norm is about 1. Each reports one unit of progress in all.
// B has `width` superdiagonals, which is less than the columns: 2 m n^2 - (2/3) n^3 multiply-adds.
template <class T>
UpperReduction<T> reduce_to_upper_band(BlockRows<T> a, Index width, bool keeps_reflectors, int threads);
// The QR factorization, with G = I, takes half of that.
template <class T>
UpperReduction<T> reduce_to_triangle(BlockRows<T> a, bool keeps_reflectors, int threads);

// The columns that the latter takes at a time. If that is all, it needs no working memory.
Index triangle_panel(Index rows, Index cols, Index parts);

}  // namespace sdc
