// The constructor for sparse matrices.
#pragma once

#include "matrix/sparse/triplets.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// Reorders the rows, and keeps the matrix as an arrowhead, a band or a SparseForm.
template <class T>
StructuredMatrix from_sparse(const Triplets<T>& given, Context& context);

template <class T>
StructuredMatrix from_lower_triangle(const LowerTriangle<T>& a, Context& context);

}  // namespace sdc
