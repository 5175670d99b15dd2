// A few eigenvectors that were found by way of the whole decomposition need not keep all its factors.
#pragma once

#include "eigmat/decomposition.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// Replaces the factors of a's decomposition by the columns that it holds, where those are smaller and cheap to form or
// will be formed anyway. Columns of a tridiagonal matrix that are stored already are replaced too, for their tails.
void shrink_to_columns(const StructuredMatrix& a, const Context& context, Decomposition& eig);

}  // namespace sdc
