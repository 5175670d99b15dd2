// The sum of two HSS matrices on one tree.
#pragma once

#include "dense/concatenate.h"
#include "hss/hss.h"

namespace sdc {

// alpha A + beta B. Its bases are those of A and B side by side, whatever alpha and beta are.
template <class T>
Generators<T> combination(double alpha, const Generators<T>& a, double beta, const Generators<T>& b) {
  const auto multiple = [](double factor, Matrix<T> block) {
    for (Index i = 0; i < block.rows() * block.cols(); ++i) block.data()[i] *= factor;
    return block;
  };
  Generators<T> c(a.tree());
  for (Index i = 0; i < a.tree().node_count(); ++i) {
    c[i].rank = a[i].rank + b[i].rank;
    c[i].u = side_by_side<T>(a[i].u, b[i].u);
    c[i].r = block_diagonal<T>(a[i].r, b[i].r);
    c[i].b = block_diagonal<T>(multiple(alpha, a[i].b), multiple(beta, b[i].b));
    c[i].d = multiple(beta, b[i].d);
    for (Index k = 0; k < c[i].d.rows() * c[i].d.cols(); ++k) c[i].d.data()[k] += alpha * a[i].d.data()[k];
  }
  return c;
}

}  // namespace sdc
