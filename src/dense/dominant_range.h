// The left half of a truncated SVD, for double and Complex.
#pragma once

#include "dense/matrix.h"

namespace sdc {

template <class T>
struct Range {
  Matrix<T> basis;             // left singular vectors
  std::vector<double> values;  // descending

  Index rank() const { return std::ssize(values); }
  // factor * basis * diag(values): a small matrix with the same left singular vectors.
  Matrix<T> weighted(double factor = 1) const {
    Matrix<T> a = basis;
    for (Index j = 0; j < a.cols(); ++j) {
      for (Index i = 0; i < a.rows(); ++i) a(i, j) *= factor * values[j];
    }
    return a;
  }
};

// Keeps the singular values above `threshold`. a may be empty.
template <class T>
Range<T> dominant_range(Matrix<T> a, double threshold);

}  // namespace sdc
