// The interpolative decomposition of a real matrix.
#pragma once

#include "dense/matrix.h"
#include "runtime/context.h"

namespace sdc {

// a = a(:, kept) basis^T, nearly. The rows `kept` of basis form the identity.
struct Interpolation {
  std::vector<Index> kept;
  Matrix<double> basis;
  // The weighted norm of the rounding errors in a. No tolerance below it is pursued.
  double noise = 0;
};

// Keeps columns until the error, with column j multiplied by weights[j] > 0, has at most this Frobenius norm.
Interpolation interpolate_columns(View<const double> a, const std::vector<double>& weights, double tolerance,
                                  Context& context);

}  // namespace sdc
