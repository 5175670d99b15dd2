// A pencil whose B has zero rows, on which A is positive definite. Condensing those rows away would fill A in. Instead,
// for a gamma of at least twice every finite |w|,
//
//   A x = w B x   <=>   A x = v (B + A / gamma) x,   v = w / (1 + w / gamma)
//
// The second pencil is definite and as sparse as the first. It has the eigenvalues in the same order, the small ones
// almost unchanged and the infinite ones at gamma. Its eigenvectors have x^H B x = 1 / (1 + w / gamma).
#pragma once

#include "matrix/sparse/triplets.h"

namespace sdc {

template <class T>
Index count_massless_rows(const LowerTriangle<T>& b);

// b += a / gamma. Returns the exponent of gamma, which is a power of two. Fails with SDC_ERR_NOT_DEFINITE unless a is
// positive definite on the zero rows of b, and b on the others.
template <class T>
int add_stiffness(const LowerTriangle<T>& a, LowerTriangle<T>& b, Context& context);

// v from w, which never falls as w rises, and w from v. Either may be at any scale, with gamma at the same.
double to_definite_pencil(double w, double gamma);
inline double from_definite_pencil(double v, double gamma) { return v / (1 - v / gamma); }

}  // namespace sdc
