// The structures that a Form may hold, as plain data. Those of pencils are in pencil/.
#pragma once

#include "dense/matrix.h"

namespace sdc {

template <class T>
struct Band {
  // lower(i - j, j) = A(i, j) for i >= j; the diagonal is real and entries past the last row are zero.
  Matrix<T> lower;

  Index order() const { return lower.cols(); }
  Index half_bandwidth() const { return lower.rows() - 1; }
  T entry(Index i, Index j) const {
    if (std::abs(i - j) > half_bandwidth()) return T{};
    return i >= j ? lower(i - j, j) : conjugate(lower(j - i, i));
  }
};

// A diagonal matrix with a border in its last row and column.
struct Arrowhead {
  // n entries, in any order; the last is the tip.
  std::vector<double> diagonal;
  // n - 1 entries, of any sign. Their squares do not underflow, unless they are zero.
  std::vector<double> border;

  Index order() const { return std::ssize(diagonal); }
};

// diag(diagonal) + V diag(weights) V^H, where the columns of V are orthonormal and no weight is zero.
template <class T>
struct LowRankSum {
  std::vector<double> diagonal;
  Matrix<T> vectors;
  std::vector<double> weights;

  Index order() const { return std::ssize(diagonal); }
};

}  // namespace sdc
