// The implicit QL iteration for the smallest leaves. A million rows have over 60,000 of them, and dsteqr spends most of
// its time there on calls and on guards against overflow, which one scaling makes needless.
#pragma once

#include "dense/matrix.h"

namespace sdc {

inline constexpr Index kSmallTridiagonal = 32;

// Overwrites a tridiagonal matrix of at most that order, whose lower triangle is read, with its eigenvectors. The
// eigenvalues ascend, and are accurate relative to the matrix's norm.
void eigh_small_tridiagonal(View<double> a, double* values);

}  // namespace sdc
