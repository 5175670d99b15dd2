// A = (T Q) diag(2^e w) (T Q)^H for a matrix A = 2^e T S T^H, where T is unitary and the method that the options name
// finds S = Q diag(w) Q^H.
#pragma once

#include "eigmat/decomposition.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// The eigenpairs with lo < w <= hi.
Decomposition decompose(const StructuredMatrix& a, double lo, double hi, Context& context);

struct Eigenvalues {
  Buffer<double> values;
  Statistics statistics;
};

Eigenvalues eigenvalues(const StructuredMatrix& a, Context& context);

// The decomposition of A + Z diag(s) Z^H, which shares the factors of A's.
template <class T>
Decomposition update_decomposition(const Decomposition& eig, View<const T> z, const double* s, Context& context);

}  // namespace sdc
