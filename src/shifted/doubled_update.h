// The inner loop of doubled_factors.h:  F(i, j) -= conj(c_i) l_j  for j <= i < order, where F is stored by rows.
#pragma once

#include "dense/doubled.h"

namespace sdc {

void subtract_outer_product(const Doubled* c, const Doubled* l, Index order, Doubled* f);
void subtract_outer_product(const DoubledComplex* c, const DoubledComplex* l, Index order, DoubledComplex* f);

}  // namespace sdc
