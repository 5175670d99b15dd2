// Diagonals of functions in nearly linear time: where f is  c_0 + the sum of Re(c_p / (w - z_p))  on the spectrum, its
// diagonal is the same combination of those of the resolvents at the poles z_p.
#pragma once

#include "diagonal/diagonal.h"

namespace sdc {

// Each column of f has a largest entry of 1 to 2, or is zero. Returns nothing, with `diagonals` undefined, if this way
// cannot keep the promise, or would take longer than `seconds`.
std::optional<DiagonalStatistics> diagonals_through_poles(const Decomposition& eig, View<const double> f,
                                                          View<double> diagonals, double seconds, Context& context);

}  // namespace sdc
