// The methods, each on the stored form of a matrix.
#pragma once

#include "matrix/structured_matrix.h"
#include "solver/solution.h"

namespace sdc {

// Ou and Xia, for any HSS matrix.
Solution solve_superdc(const StructuredMatrix& a, const Request& request, Context& context);

// Gu and Eisenstat, for a matrix that fits_arrowhead.
bool fits_arrowhead(const StructuredMatrix& a);
Solution solve_arrowhead(const StructuredMatrix& a, const Request& request, Context& context);

// The fastest LAPACK driver for the form.
Solution solve_lapack(const StructuredMatrix& a, const Request& request, Context& context);

}  // namespace sdc
