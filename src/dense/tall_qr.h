// QR of a matrix that may be very tall, for double and Complex. The rows are cut into pieces A_p = Q_p R_p, and the
// stack of their triangles is factored in the same way:
//
//   [R_1; R_2; ...] = Q_s R,   so that   A = diag(Q_1, Q_2, ...) Q_s R
//
// Threads share the pieces, and between two pieces the call can be cancelled.
#pragma once

#include "dense/factorizations.h"
#include "runtime/context.h"

namespace sdc {

// Both factors, as from qr().
template <class T>
Qr<T> tall_qr(Matrix<T> a, Context& context);

// R alone, which is cheaper: R^H R = a^H a, with at most a.cols rows.
template <class T>
Matrix<T> triangular_factor(ConstView<T> a, Context& context);

}  // namespace sdc
