// Products with the eigenvector matrix of A = Q diag(w) Q^H, in the caller's coordinates:
//
//   Q x,   Q^H x,   Q^T x,   f(A) x = Q diag(f(w)) Q^H x,   (A - shift I)^-1 x
//
// Q is applied factor by factor and never formed (Ou and Xia, Section 4.4, Lemma 4.2). A complex Q needs complex
// vectors. x may be y. Each pass of a real vector through Q counts as one unit of progress, in the stage that the
// caller has begun.
#pragma once

#include "dense/blas.h"
#include "eigmat/decomposition.h"

namespace sdc {

// y = op(Q) x.
template <class T>
void apply_q(const Decomposition& eig, Op op, ConstView<T> x, View<T> y);

// y = 2^exponent Q diag(f) Q^H x.
template <class T>
void apply_function(const Decomposition& eig, const T* f, int exponent, ConstView<T> x, View<T> y);

// x = (A - shift I)^-1 b, or SDC_ERR_SINGULAR.
template <class T>
void solve_shifted(const Decomposition& eig, T shift, ConstView<T> b, View<T> x);

// Fails with SDC_ERR_UNSUPPORTED, naming `purpose`, if the decomposition holds only part of the spectrum.
void require_whole_spectrum(const Decomposition& eig, const char* purpose);

}  // namespace sdc
