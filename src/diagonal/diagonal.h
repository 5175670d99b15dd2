// Diagonals of functions and of resolvents. Each has two ways: eliminations at a few shifts, in O(r^2 n) each, or a
// pass over all entries of Q. Estimated times choose.
#pragma once

#include "eigmat/decomposition.h"
#include "matrix/structured_matrix.h"

namespace sdc {

// keys.toml explains both.
struct DiagonalStatistics {
  Index shifts = 0;
  Index rows = 0;
};

// Column j of `diagonals` is the diagonal of Q diag(column j of f) Q^H. The two may overlap.
DiagonalStatistics function_diagonals(const Decomposition& eig, View<const double> f, View<double> diagonals,
                                      Context& context);

// Column k of g is the diagonal of (A - z[k] B)^-1, or SDC_ERR_SINGULAR.
DiagonalStatistics resolvent_diagonal(const StructuredMatrix& a, std::span<const Complex> z, View<Complex> g,
                                      Context& context);

}  // namespace sdc
