// The sum of an HSS matrix and a matrix of low rank.
#pragma once

#include "hss/hss.h"
#include "runtime/context.h"

namespace sdc {

// Generators of A + Z S Z^H on the tree of A, for a Hermitian S. Their bases are not orthonormal.
template <class T>
Generators<T> plus_low_rank(const Hss<T>& a, ConstView<T> z, ConstView<T> s, Context& context);

}  // namespace sdc
