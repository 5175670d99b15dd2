// The constructor for kernel matrices.
#pragma once

#include <string_view>

#include "matrix/structured_matrix.h"

namespace sdc {

// A(i, j) = kernel(|p_i - p_j| / scale) for the columns p of points, which has one to three rows.
StructuredMatrix from_kernel(std::string_view kernel, double scale, View<const double> points, Context& context);

}  // namespace sdc
