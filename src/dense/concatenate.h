// Two matrices joined into one.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// [a, b]
template <class T>
Matrix<T> side_by_side(ConstView<T> a, ConstView<T> b) {
  auto c = Matrix<T>::uninitialized(a.rows, a.cols + b.cols);
  copy(a, c.view().col_range(0, a.cols));
  copy(b, c.view().col_range(a.cols, b.cols));
  return c;
}

// [a; b]
template <class T>
Matrix<T> stacked(ConstView<T> a, ConstView<T> b) {
  auto c = Matrix<T>::uninitialized(a.rows + b.rows, a.cols);
  copy(a, c.view().row_range(0, a.rows));
  copy(b, c.view().row_range(a.rows, b.rows));
  return c;
}

// [a, 0; 0, b]
template <class T>
Matrix<T> block_diagonal(ConstView<T> a, ConstView<T> b) {
  Matrix<T> c(a.rows + b.rows, a.cols + b.cols);
  copy(a, c.view().block(0, 0, a.rows, a.cols));
  copy(b, c.view().block(a.rows, a.cols, b.rows, b.cols));
  return c;
}

}  // namespace sdc
