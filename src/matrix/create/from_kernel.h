// The constructor for kernel matrices.
#pragma once

#include <string_view>

#include "matrix/compress/kernel_matrix.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// A(i, j) = kernel(|p_i - p_j| / scale) for the columns p of points, which has one to three rows.
StructuredMatrix from_kernel(std::string_view kernel, double scale, View<const double> points, Context& context);

// Its steps, which from_radial.h shares.
std::vector<Point> checked_points(View<const double> given, Context& context);
ClusterTree kernel_clusters(const std::vector<Point>& points, Index dimension, Context& context);
FormPtr<double> kernel_form(const KernelMatrix& a, const ClusterTree& clusters, Context& context);

}  // namespace sdc
