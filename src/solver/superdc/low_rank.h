// The eigendecomposition of D + sum_j weights[j] v_j v_j^H, for a diagonal D, as one rank-one update after another
// (Ou and Xia, Section 2.2, (2.9) and (2.11)).
#pragma once

#include "eigmat/decomposition.h"
#include "runtime/context.h"
#include "secular/spectrum.h"

namespace sdc {

// `spectrum` is D on entry and the new eigenvalues on return. Row s of `vectors` belongs to the eigenvalue in slot s,
// and the weights descend in size. `norm` estimates that of the result, which the caller has scaled to about 1.
// Appends the factors if keeps_q.
template <class T>
Statistics add_low_rank(Spectrum& spectrum, const Matrix<T>& vectors, const std::vector<double>& weights, double norm,
                        bool keeps_q, Context& context, std::vector<FactorPtr>& factors);

}  // namespace sdc
