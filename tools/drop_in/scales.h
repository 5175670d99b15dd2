// What one pass over a matrix's entries shows.
#pragma once

#include "matrix.h"

namespace sdc::shim {

// Rows may differ by this factor. Those of a random tridiagonal matrix of order a million differ by a few hundred.
inline constexpr double kRowRatio = 1000;

// Sizes of entries, a complex one's being that of its larger part. A row's is that of its largest entry. A pencil is
// first scaled so that B has a unit diagonal.
struct Scales {
  // Null, or why nothing was measured.
  const char* failure = nullptr;
  double least_row = INFINITY;
  double least_diagonal = INFINITY;
  double largest_diagonal = 0;
  double largest_off_diagonal = 0;
  // The least of the rows that are not zero and have a diagonal entry under largest() / kRowRatio.
  double least_hollow_row = INFINITY;
  int64_t zero_rows = 0;
  // The diagonal blocks that are neither zero nor coupled to one another.
  int64_t blocks = 0;
  // Of the entries that are not zero, in A and in B.
  int64_t half_bandwidth = 0;

  double largest() const { return std::max(largest_diagonal, largest_off_diagonal); }
};

Scales measure_scales(const Matrix& a);

}  // namespace sdc::shim
