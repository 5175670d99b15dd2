// Pivoted factorizations through LAPACKE, for double and Complex. Empty matrices are allowed.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// a.cols rows of a tall matrix that are far from dependent, by QR with pivoting on its adjoint.
template <class T>
std::vector<Index> independent_rows(ConstView<T> a);

// a^-1 b, for a square a that is not singular.
template <class T>
Matrix<T> solve_square(Matrix<T> a, Matrix<T> b);

}  // namespace sdc
