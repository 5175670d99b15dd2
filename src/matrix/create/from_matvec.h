// The constructor from products: adaptive randomised compression.
#pragma once

#include "matrix/compress/black_box.h"
#include "matrix/structured_matrix.h"

namespace sdc {

template <class T>
StructuredMatrix from_matvec(Index n, const Callbacks& callbacks, Context& context);

// The same matrix, compressed again in the caller's coordinates.
template <class T>
StructuredMatrix from_products(const StructuredMatrix& a, Context& context);

}  // namespace sdc
