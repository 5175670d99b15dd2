// The R of a tall matrix's QR factorization, for double and Complex.
#pragma once

#include "dense/matrix.h"
#include "runtime/context.h"

namespace sdc {

// An R with R^H R = a^H a and at most a.cols rows. Long inputs are cut into pieces, which the context's threads share.
template <class T>
Matrix<T> triangular_factor(ConstView<T> a, Context& context);

}  // namespace sdc
