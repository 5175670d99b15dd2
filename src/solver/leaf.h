// A leaf of divide and conquer: D = Q diag(w) Q^H by LAPACK, for a small dense Hermitian block D (Ou and Xia,
// Section 4.4).
#pragma once

#include "solver/solved.h"
#include "solver/worker.h"

namespace sdc {

// Reads the lower triangle of D = `block`. The result carries Q^H basis. Appends Q to `factors` if the worker keeps it.
template <class T>
Solved<T> solve_leaf(Worker& worker, Matrix<T> block, const Matrix<T>& basis, std::vector<FactorPtr>& factors);

}  // namespace sdc
