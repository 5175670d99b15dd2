// The Cholesky factorization of a large dense matrix, on the library's threads, in steps that can be cancelled.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// Overwrites the lower triangle of the first `columns` of a with L's, and leaves the others alone.
// Returns how many had a positive pivot.
template <class T>
Index factor_leading_columns(View<T> a, Index columns);

// The same for all columns of a square matrix, whose upper triangle is destroyed. Each counts as a unit of progress.
template <class T>
Index factor_cholesky(View<T> a, int threads);

}  // namespace sdc
