// The arrays that LAPACK's SVD is given. The AVX2 zgemv of OpenBLAS 0.3.21 reads one element past its vector. The SVD
// passes it rows, so that element lies a whole column past a matrix, perhaps on an unmapped page. Every complex array
// therefore gets a spare column, which LAPACK is not told of.
#pragma once

#include "dense/lapacke_call.h"

namespace sdc {

template <class T>
inline constexpr Index kSpareColumns = kIsComplex<T> ? 1 : 0;

template <class T>
Matrix<T> padded_input(Matrix<T> a) {
  if (kSpareColumns<T> == 0) return a;
  Matrix<T> wider(a.rows(), a.cols() + kSpareColumns<T>);
  copy(a.view(), wider.view().col_range(0, a.cols()));
  return wider;
}

template <class T>
Matrix<T> padded_output(Index rows, Index cols) {
  return Matrix<T>::uninitialized(rows, cols + kSpareColumns<T>);
}

// with_workspace for the SVD of a rows-by-cols matrix, which keeps matrices in its workspace too.
template <class T, class Call>
int with_padded_workspace(Index rows, Index cols, const Call& call) {
  return with_workspace<T>(call, std::max(rows, cols) * kSpareColumns<T>);
}

// Drops the singular values up to `threshold`, and from the padded u their vectors and the spare column.
template <class T>
void trim_to_rank(Matrix<T>& u, std::vector<double>& values, double threshold) {
  while (!values.empty() && !(values.back() > threshold)) values.pop_back();
  if (std::ssize(values) < u.cols()) u = Matrix<T>(u.view().col_range(0, std::ssize(values)));
}

}  // namespace sdc
