// A few of many points on a line, enough to tell a function's shape. The points ascend, and may repeat.
#pragma once

#include <span>

#include "runtime/types.h"

namespace sdc {

using Reals = std::span<const double>;

Index nearest_point(Reals x, double target);
inline double distance_to(Reals x, Complex z) { return std::abs(z - x[nearest_point(x, z.real())]); }

// Ascending indices of distinct points. They crowd where f, of size 1, varies quickly, and near the poles. Empty if
// that takes more than `most`, as it does for noise.
std::vector<Index> sample_points(Reals x, Reals f, std::span<const Complex> poles, Index most);

}  // namespace sdc
