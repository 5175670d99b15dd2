// Diagonals of Q diag(f) Q^H from their definition: entry i is the sum over k of f_k |Q(i, k)|^2.
#pragma once

#include "eigmat/decomposition.h"
#include "runtime/context.h"

namespace sdc {

// One column of `diagonals` for each column of f, whose largest entry is within 1e20 of 1. All share one pass over Q, a
// few rows or columns at a time.
void sum_squares(const Decomposition& eig, View<const double> f, View<double> diagonals, Context& context);
double seconds_to_sum_squares(const Decomposition& eig, Index functions, int threads);

// Only those rows of them, at the price of a product with Q each.
Matrix<double> sum_squares_in_rows(const Decomposition& eig, View<const double> f, std::span<const Index> rows);
double seconds_for_rows(const Decomposition& eig, Index rows, int threads);

}  // namespace sdc
