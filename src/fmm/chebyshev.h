// Interpolation at the Chebyshev points x_q = -cos((q + 1/2) pi / p) of [-1, 1], with p = kNodes:
//
//   1 / (s - t) ~ sum_q L_q(s) / (x_q - t)   for s in a box and t far from it,
//
// where L_q is the Lagrange polynomial of x_q. Every expansion of the FMM has this form; it is our choice for the
// far-field approximation of Ou and Xia, section 4.1.1. T_k is the Chebyshev polynomial of degree k.
#pragma once

#include <array>

#include "runtime/types.h"

namespace sdc::fmm {

// A point kSeparation widths from a box lies at 2.6 in the box's coordinates. The relative error there is
// 1 / T_p(2.6), about 2 / 5^p, which is below eps / 4 for p = 24.
inline constexpr Index kNodes = 24;
inline constexpr double kSeparation = 0.8;

using NodeArray = std::array<double, kNodes>;

struct alignas(64) Chebyshev {
  NodeArray nodes;
  // (1 + node) / 2: the place in a box of width 1.
  NodeArray fractions;
  // The Lagrange polynomial of node q is weights[q] prod_j (x - nodes[j]) / (x - nodes[q]).
  NodeArray weights;
  // Row q: the coefficients, in T_0 .. T_23, of that polynomial and of its first two derivatives.
  std::array<std::array<NodeArray, kNodes>, 3> coefficients;
  // The mean of Lagrange polynomial q over [a, b] is sum_k means[k][q] (T_{k+1}(b) - T_{k+1}(a)) / (b - a).
  std::array<NodeArray, kNodes> means;
};

const Chebyshev& chebyshev();

}  // namespace sdc::fmm
