// Interpolation at the Chebyshev points of [-1, 1], which is what every expansion of the FMM is.
#pragma once

#include <array>

#include "runtime/types.h"

namespace sdc::fmm {

// At a distance of kSeparation widths from a box, 1/(s - t) is interpolated to a relative error of 2 / 5^24 < eps / 4.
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
