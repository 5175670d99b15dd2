// Estimates of the residual max_k |A q_k - w_k q_k| / |A|_2 and of the loss of orthogonality max_k |Q^H q_k - e_k|,
// over the eigenpairs (w_k, q_k), from a few products with A and Q.
#pragma once

#include "eigmat/decomposition.h"
#include "matrix/structured_matrix.h"

namespace sdc {

struct Errors {
  double residual = 0;       // max |A q_k - w_k q_k| / |A|
  double orthogonality = 0;  // max |Q^H q_k - e_k|
};

// Estimates, which are within a small factor of the truth with high probability. A NaN anywhere gives infinity.
Errors estimate_errors(const Decomposition& eig, const StructuredMatrix& a, Index probes, Context& context);

}  // namespace sdc
