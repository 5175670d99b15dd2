// The matrix sign function by the dynamically weighted Halley iteration (Šušnjara and Kressner, section 3.3, (5) to
// (7), and algorithm 2):
//
//   X_0 = (A - shift I) / alpha,      X_{k+1} = (b / c) X_k + (a - b / c) X_k (I + c X_k^2)^-1.
//
// alpha (`radius`) bounds the norm of A - shift I. The weights a, b and c of each step follow from a lower bound l_k
// (`low`) on the moduli of the eigenvalues of X_k.
#pragma once

#include "solver/spectral/problem.h"

namespace sdc::spectral {

template <class T>
struct Sign {
  Hodlr<T> matrix;
  int iterations = 0;
  // From the shift to the nearest eigenvalue, over the radius.
  double gap = 0;
};

// sign(a.blocks - shift I), checked to square to I. `radius` is a little over the norm of that matrix.
// SDC_ERR_NO_CONVERGENCE if the gap is under least_gap. Each step advances the progress by step_work.
template <class T>
Sign<T> matrix_sign(const Problem<T>& a, double shift, double radius, double least_gap, double step_work,
                    const Arithmetic& arithmetic);

// For progress reports only. It takes 3 to 6 steps, depending on the gap.
inline constexpr double kUsualHalleySteps = 5;

}  // namespace sdc::spectral
