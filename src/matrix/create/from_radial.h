// The constructor for the caller's own kernel of the distance.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

// `diagonal` is null, or has one number for each point.
StructuredMatrix from_radial(sdc_radial_fn kernel, void* user, View<const double> points, const double* diagonal,
                             Context& context);

}  // namespace sdc
