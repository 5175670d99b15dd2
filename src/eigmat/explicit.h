// Entries of Q, from its factors (Ou and Xia, Section 4.4): column k is Q e_k, and row i is (Q^H e_i)^H. r is the HSS
// rank, and n the order.
#pragma once

#include "eigmat/decomposition.h"

namespace sdc {

// Whether the tails of a tridiagonal matrix's eigenvectors get digits of their own (tails.h).
enum class Tails { kRestored, kNormwise };

// v = Q(first_row .., first ..), by rows or by columns, whichever is cheaper. All of Q takes O(r n^2).
template <class T>
void form_eigenvectors(const Decomposition& eig, Index first_row, Index first, View<T> v,
                       Tails tails = Tails::kRestored);

}  // namespace sdc
