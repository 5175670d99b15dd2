// S = L^-1 A L^-H in full, for a pencil with no structure that A and B share.
#pragma once

#include "matrix/pencil/mass.h"

namespace sdc {

// S, with the pencil's transform. Nothing if B has a zero on its diagonal or the pencil may be graded: counts with
// A - shift B then keep digits that S has lost.
template <class T>
std::optional<StructuredMatrix> reduce_dense_pair(const StructuredMatrix& a, const StructuredMatrix& b,
                                                  Context& context);

}  // namespace sdc
