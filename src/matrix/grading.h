// A matrix counts as graded if the norms of its rows, estimated by random products, lie far apart.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

// Rows this far apart in scale leave the smaller ones' eigenvalues about half of their digits at best.
inline constexpr double kGradedRatio = 1e7;

bool is_graded(const StructuredMatrix& a);

}  // namespace sdc
