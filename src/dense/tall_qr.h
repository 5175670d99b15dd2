// QR of a matrix that may be very tall, for double and Complex.
#pragma once

#include "dense/factorizations.h"
#include "runtime/context.h"

namespace sdc {

// As qr(), but in pieces of rows that fit the cache, which threads share and between which the call can be cancelled.
template <class T>
Qr<T> tall_qr(Matrix<T> a, Context& context);

}  // namespace sdc
