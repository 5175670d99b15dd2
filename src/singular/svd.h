// The SVD of a matrix, from its plan to the statistics of the result.
#pragma once

#include "eigmat/singular.h"
#include "general/general_matrix.h"

namespace sdc {

// Without `vectors` only the values and the statistics are set.
Singular singular_decomposition(const GeneralMatrix& a, bool vectors, Context& context);

// The text for the user, or "" if the statistics give no cause.
std::string svd_warning_for(const Statistics& statistics);

}  // namespace sdc
