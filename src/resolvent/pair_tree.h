// A pencil's own A and B as two HSS matrices with the same bases. The diagonal of (A - z B)^-1 needs them, since the
// factor of B in the transform mixes the rows of the stored form.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

// G a G and G b G for G = diag(weights), where S = L^-1 a L^-H and b = L L^H. The weights even out the rows of a - z b.
template <class T>
struct PairTree {
  Generators<T> a, b;
  std::vector<double> weights;
};

// For shifts z of at most `largest_shift`, at the scale of the form. That is not dense.
template <class T>
PairTree<T> pair_tree(const StructuredMatrix& pencil, const Form<T>& form, double largest_shift, Context& context);

}  // namespace sdc
