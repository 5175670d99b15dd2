// Dense triangular solves and Cholesky factorizations, for double and Complex. Empty operands are allowed.
#pragma once

#include "dense/blas.h"

namespace sdc {

// x = op(r)^-1 x and x = x op(r)^-1, for an upper triangular r.
template <class T>
void divide_left(ConstView<T> r, Op op, View<T> x);
template <class T>
void divide_right(View<T> x, ConstView<T> r, Op op);

// a(pivots, pivots) = r^H r, with r upper triangular.
template <class T>
struct DenseCholesky {
  Matrix<T> r;
  std::vector<Index> pivots;
};
// In the natural order. SDC_ERR_NO_CONVERGENCE unless a is positive definite.
template <class T>
DenseCholesky<T> dense_cholesky(Matrix<T> a);
// Takes the largest pivot each time, for as long as the diagonal of r stays above `threshold`.
template <class T>
DenseCholesky<T> pivoted_cholesky(Matrix<T> a, double threshold);

}  // namespace sdc
