// A check of a decomposition that costs a few products.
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
