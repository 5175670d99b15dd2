// Spectral divide and conquer in HODLR arithmetic (Susnjara and Kressner, algorithm 5).
#pragma once

#include "matrix/structured_matrix.h"
#include "solver/solution.h"

namespace sdc {

Solution solve_spectral(const StructuredMatrix& a, const Request& request, Context& context);

}  // namespace sdc
