// The implicit QL iteration for the smallest matrices. A million rows have over 60,000 such leaves, and dsteqr spends
// most of its time there on calls and on guards against overflow, which one scaling makes needless.
#pragma once

#include <array>
#include <bit>

#include "dense/matrix.h"

namespace sdc {

inline constexpr Index kSmallTridiagonal = 32;

// Overwrites a tridiagonal matrix of at most that order, whose lower triangle is read, with its eigenvectors. The
// eigenvalues ascend, and are accurate relative to the matrix's norm.
void eigh_small_tridiagonal(View<double> a, double* values);

// The most doubles in a vector of these kernels, whose columns are aligned and padded to it.
inline constexpr Index kSmallLanes = 8;

// A power of two that is normal, as is its reciprocal. Dividing by it takes `largest` to between 2^-52 and 4, or to 0.
inline double unit_near(double largest) {
  constexpr std::uint64_t kExponentBits = 0x7ffULL << 52;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(std::clamp(largest, 0x1p-1022, 0x1p1022)) & kExponentBits);
}

// Replaces d by the eigenvalues of tridiag(e, d, e), in any order, and q by its product with the eigenvectors. The
// matrix has order q.cols, and is scaled by unit_near; e has as many entries as d, and is destroyed. q may have no
// rows.
void diagonalize_small(double* d, double* e, View<double> q);

// The place of d[k] in the ascending order of n numbers. Counting has no branch to mispredict, as sorting has.
inline Index ascending_place(const double* d, Index n, Index k) {
  Index place = 0;
  for (Index i = 0; i < k; ++i) place += static_cast<Index>(d[i] <= d[k]);
  for (Index i = k + 1; i < n; ++i) place += static_cast<Index>(d[i] < d[k]);
  return place;
}

}  // namespace sdc
