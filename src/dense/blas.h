// Typed BLAS calls, for double and Complex. Empty operands are allowed.
#pragma once

#include "dense/matrix.h"

namespace sdc {

enum class Op { kNone, kTranspose, kAdjoint };

// Narrows to the 32-bit integers of BLAS and LAPACK, or fails with SDC_ERR_UNSUPPORTED.
int blas_int(Index value);

// c = alpha op(a) op(b) + beta c. With beta = 0, c is not read.
template <class T>
void gemm(std::type_identity_t<T> alpha, ConstView<T> a, Op op_a, ConstView<T> b, Op op_b, std::type_identity_t<T> beta,
          View<T> c);

// y = op(a) x, for an a that is not empty.
template <class T>
void gemv(ConstView<T> a, Op op, const T* x, T* y);

template <class T>
Matrix<T> product(ConstView<T> a, Op op_a, ConstView<T> b, Op op_b) {
  auto c = Matrix<T>::uninitialized(op_a == Op::kNone ? a.rows : a.cols, op_b == Op::kNone ? b.cols : b.rows);
  gemm<T>(1, a, op_a, b, op_b, 0, c.view());
  return c;
}

template <class T>
Matrix<T> product(ConstView<T> a, ConstView<T> b) {
  return product<T>(a, Op::kNone, b, Op::kNone);
}

}  // namespace sdc
