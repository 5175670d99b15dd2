// The eigenvectors T Q and eigenvalues 2^e w of a matrix with T^H A T = 2^e S (matrix/transform.h), where the method
// that the options name finds S = Q diag(w) Q^H.
#pragma once

#include "eigmat/decomposition.h"
#include "matrix/structured_matrix.h"
#include "solver/solution.h"

namespace sdc {

// The request is at the caller's scale, and these two set Request::vectors themselves.
Decomposition decompose(const StructuredMatrix& a, Request request, Context& context);

struct Eigenvalues {
  Buffer<double> values;
  Statistics statistics;
};

// Unlike a decomposition, these include the infinite ones of massless rows.
Eigenvalues eigenvalues(const StructuredMatrix& a, Request request, Context& context);

// The number of eigenvalues below each shift, which may be infinite.
std::vector<Index> counts_below(const StructuredMatrix& a, std::span<const double> shifts, Context& context);

// The decomposition of A + Z diag(s) Z^H, which shares the factors of A's.
template <class T>
Decomposition update_decomposition(const Decomposition& eig, View<const T> z, const double* s, Context& context);

}  // namespace sdc
