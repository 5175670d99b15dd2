// A diagonal matrix plus terms of rank one, added one at a time.
#pragma once

#include "solver/worker.h"

namespace sdc {

// Replaces `spectrum` by that of diag + V diag(weights) V^H, with the rows of V by slot and the weights descending in
// size. `norm` is about that of the result, and about 1. Appends the factors if keeps_q.
template <class T>
Statistics add_low_rank(Spectrum& spectrum, const Matrix<T>& vectors, const std::vector<double>& weights, double norm,
                        bool keeps_q, Context& context, std::vector<FactorPtr>& factors);

}  // namespace sdc
