// The eigenpairs that method slice is working on. Entry k of each member belongs to eigenvalue wanted.first + k.
#pragma once

#include "dense/matrix.h"
#include "solver/slice/bracket.h"
#include "solver/verdict.h"

namespace sdc::slice {

template <class T>
struct Pairs {
  Pairs(IndexRange range, Index order, bool with_vectors, double scale)
      : wanted(range),
        values(range.size()),
        scales(range.size(), scale),
        verdicts(range.size(), Verdict::kNormwise),
        is_doubled(range.size(), 0),
        has_vector(range.size(), 0),
        vectors(Matrix<T>::uninitialized(order, with_vectors ? range.size() : 0)) {}

  Index count() const { return wanted.size(); }
  void set_vector(Index k, const T* x) {
    if (vectors.empty()) return;
    std::copy_n(x, vectors.rows(), &vectors(0, k));
    has_vector[k] = 1;
  }

  IndexRange wanted;
  Buffer<double> values;
  // Rounding moves an eigenvalue by a few eps times its scale (shifted.h).
  std::vector<double> scales;
  std::vector<Verdict> verdicts;
  // Whether it was found in doubled precision, and whether inverse iteration has filled its column. Bytes, since
  // threads write neighbouring entries.
  std::vector<std::uint8_t> is_doubled, has_vector;
  Matrix<T> vectors;
};

}  // namespace sdc::slice
