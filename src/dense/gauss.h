// Gaussian elimination with partial pivoting, of some of a system's unknowns.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// Combines the rows of a so that its first `count` columns become [U; 0], with U upper triangular; what is left below
// U's diagonal means nothing. Returns false if those first columns are exactly dependent.
template <class T>
bool eliminate_columns(View<T> a, Index count);

}  // namespace sdc
