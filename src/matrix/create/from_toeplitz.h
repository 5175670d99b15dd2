// The constructor for Hermitian Toeplitz matrices.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

// A(i, j) = column[i - j] for i >= j.
template <class T>
StructuredMatrix from_toeplitz(Index n, const T* column, Context& context);

}  // namespace sdc
