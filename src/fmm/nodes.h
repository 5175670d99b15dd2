// The interpolation behind every expansion of the FMM. In a box's coordinates, where it is [-1, 1],
//
//   1 / (s - t) ~ sum_q L_q(s) / (x_q - t)   for s in the box and |t| >= a,
//   L_q(x) = r(x) / ((x - x_q) r'(x_q)),      r(x) = prod_q (x - x_q) / (1 - x x_q / a).
//
// The relative error is exactly r(s) / r(t). Zolotarev's choice of the p nodes x_q makes that least: about 4 / 10^p at
// a = 2.6, where polynomials reach only 2 / 5^p. It stands for the far-field approximation of Ou and Xia,
// section 4.1.1. T_k is the Chebyshev polynomial of degree k.
#pragma once

#include <array>

#include "runtime/types.h"

namespace sdc::fmm {

// Boxes are far apart at this many widths, which is a = 2.6.
inline constexpr double kSeparation = 0.8;
inline constexpr Index kMaxNodes = 16;
// A field whose sources are that far away needs three Chebyshev terms for every two nodes.
inline constexpr Index kMaxTerms = 24;

using NodeArray = std::array<double, kMaxNodes>;
using Series = std::array<double, kMaxTerms>;

// Arrays run on past `count` and `terms` with harmless numbers, for the sake of whole vectors.
struct alignas(64) NodeSet {
  NodeArray nodes;
  // Exact, since a node has only 26 bits.
  NodeArray squares;
  // (1 + node) / 2: the place in a box of width 1.
  NodeArray fractions;
  // 1 / r'(x_q), and its negative.
  NodeArray weights;
  NodeArray negated_weights;
  // The nodes are symmetric, so the denominator of r is a polynomial in x^2. Its coefficients, from the constant up.
  NodeArray denominator;
  // Row q: the coefficients, in T_0, T_1, ..., of L_q and of its first two derivatives.
  std::array<std::array<Series, kMaxNodes>, 3> coefficients;
  // The mean of L_q over [b, c] is sum_k means[k][q] (T_{k+1}(c) - T_{k+1}(b)) / (c - b).
  std::array<NodeArray, kMaxTerms> means;
  // p, a multiple of 4.
  Index count;
  Index terms;
  // The bound on r(s) / r(t).
  double error;
  // The leaf size that balances direct terms against expansions of this length.
  Index leaf_poles;
};

// The fewest nodes whose error is within `tolerance`. The default gives the most, with an error of 2 eps.
const NodeSet& nodes_for(double tolerance = 0);

}  // namespace sdc::fmm
