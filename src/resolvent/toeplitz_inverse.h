// The diagonal of the inverse of a shifted Toeplitz matrix, which is stored in the coordinates of a fast transform.
#pragma once

#include "matrix/structured_matrix.h"
#include "resolvent/tree_inverse.h"

namespace sdc {

class ToeplitzInverse {
 public:
  ToeplitzInverse(const StructuredMatrix& a, const Form<double>& form, Context& context);

  // As TreeInverse::diagonal, but in the caller's coordinates, and without a pencil's scales.
  void diagonal(Shift shift, Complex* diagonal, Context& context) const;

 private:
  Transform transform_;
  TreeInverse<double> stored_;
  // e_0 and q, in the stored coordinates.
  Matrix<Complex> sides_;
};

}  // namespace sdc
