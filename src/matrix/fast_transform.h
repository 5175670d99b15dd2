// The unitary sine and Fourier transforms, through FFTW.
#pragma once

#include "matrix/transform.h"

namespace sdc {

// Fails with SDC_ERR_UNSUPPORTED in a build without FFTW.
void require_fast_transforms();

// x = F x, or F^H x. Real vectors take only the sine transform. SDC_ERR_UNSUPPORTED in a build without FFTW.
template <class T>
void apply_fast_transform(FastTransform kind, bool adjoint, View<T> x, int threads);

}  // namespace sdc
