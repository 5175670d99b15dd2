// The constructor of a pencil A x = w B x. With B = T^-H T^-1 it becomes the ordinary problem of S = T^H A T.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

// Neither is a pencil, and their orders agree. T is Complex if either is complex.
template <class T>
StructuredMatrix from_pencil(const StructuredMatrix& a, const StructuredMatrix& b, Context& context);

}  // namespace sdc
