// Estimates of the residual max_k |A q_k - w_k q_k| / |A|_2 and of the loss of orthogonality max_k |Q^H q_k - e_k|,
// over the eigenpairs (w_k, q_k), from a few products with A and Q.
#pragma once

#include "eigmat/singular.h"
#include "general/general_matrix.h"
#include "matrix/structured_matrix.h"

namespace sdc {

struct Errors {
  double residual = 0;       // max |A q_k - w_k q_k| / |A|
  double orthogonality = 0;  // max |Q^H q_k - e_k|
};

inline constexpr Index kDefaultProbes = 8;

// Estimates, which are within a small factor of the truth with high probability. A NaN anywhere gives infinity.
Errors estimate_errors(const Decomposition& eig, const StructuredMatrix& a, Index probes, Context& context);
// The worse of the two sides: of A v_k - s_k u_k and A^H u_k - s_k v_k, and of U and V.
Errors estimate_errors(const Singular& svd, const GeneralMatrix& a, Index probes, Context& context);

}  // namespace sdc
