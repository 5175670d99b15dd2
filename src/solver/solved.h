// The state of a block once it is solved: D = Q diag(w) Q^H, and Q^H V for the vectors V that later updates need.
// Ou and Xia get these by applying Q^H to Z, as in their (2.8). Here each new factor of Q is applied to them at once,
// which is called carrying them, so Q itself is needed only if the caller wants it.
#pragma once

#include "dense/matrix.h"
#include "secular/spectrum.h"

namespace sdc {

template <class T>
struct Solved {
  // w, each with its slot: the column of Q that is its eigenvector.
  Spectrum spectrum;
  // (Q^H V)^T, as in a Panel: entry (j, s) is the component of vector j along the eigenvector in slot s.
  Matrix<T> carried;
  // Only the first `width` vectors are still needed.
  Index width = 0;
};

}  // namespace sdc
