// The unitary sine and Fourier transforms of transform.h.
#pragma once

#include "matrix/transform.h"

namespace sdc {

// x = F x, or F^H x. Real vectors take only the sine transform.
template <class T>
void apply_fast_transform(FastTransform kind, bool adjoint, View<T> x, int threads);

}  // namespace sdc
