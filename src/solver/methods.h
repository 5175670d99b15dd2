// The methods. Each computes S = Q diag(w) Q^H for the stored form S of a matrix or a pencil (matrix/transform.h).
// Methods spectral and slice are declared in their own folders.
#pragma once

#include "matrix/structured_matrix.h"
#include "solver/solution.h"

namespace sdc {

// Ou and Xia, Sections 2 to 4, for any HSS matrix.
Solution solve_superdc(const StructuredMatrix& a, const Request& request, Context& context);

// Gu and Eisenstat, Sections 2 to 5, for a real tridiagonal or an arrowhead matrix, which fits_arrowhead tests for.
bool fits_arrowhead(const StructuredMatrix& a);
Solution solve_arrowhead(const StructuredMatrix& a, const Request& request, Context& context);

// The fastest LAPACK driver for the form.
Solution solve_lapack(const StructuredMatrix& a, const Request& request, Context& context);

}  // namespace sdc
