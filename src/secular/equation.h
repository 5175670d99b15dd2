// The secular equation f(x) = 0, whose roots are the eigenvalues. With poles d_j and weights w_j = z_j^2:
//
//   f(x) = 1 + sum_j w_j / (d_j - x)           for diag(d) + z z^T          (Ou and Xia, (2.12); Li, (2)),
//   f(x) = x - alpha + sum_j w_j / (d_j - x)   for [diag(d) z; z^T alpha]   (Gu and Eisenstat, lemma 3.1).
//
// We call alpha the tip of the arrowhead.
#pragma once

#include <algorithm>
#include <optional>

#include "runtime/types.h"

namespace sdc {

// Poles ascend strictly and weights are positive. For the sake of vector loads both arrays run on, with zero weights
// and still ascending, for one element before the first and kEquationPadding after the last.
struct SecularEquation {
  const double* poles = nullptr;
  const double* weights = nullptr;
  Index count = 0;
  std::optional<double> tip;  // set for an arrowhead
  // The error allowed a root between poles, relative to its distance from the nearest one. 0 is working precision.
  double root_error = 0;
};

// The widest SIMD vector, loaded up to two poles further on.
inline constexpr Index kEquationPadding = 10;

// Iterations after the initial guess.
struct RootCounts {
  Index roots = 0;
  Index iterations = 0;
  Index most = 0;
  Index over_five = 0;  // roots that took more than five, as in Ou and Xia's table 5.5

  void add_root(Index taken) { *this += RootCounts{1, taken, taken, taken > 5 ? 1 : 0}; }
  RootCounts& operator+=(const RootCounts& other) {
    roots += other.roots;
    iterations += other.iterations;
    most = std::max(most, other.most);
    over_five += other.over_five;
    return *this;
  }
};

// A root is accepted when |f| is at most this times the sum of the absolute values of its terms. This is the test of
// Li (52) and of Gu and Eisenstat (9); the FMM sums in a tree, so a constant replaces their factor that grows with n.
inline constexpr double kResidualEps = 2 * kEps;
// sqrt(eps) / 2. Newton's method squares the error, so after a step this small, relative to the distance from the
// nearest pole, the error is under eps of that distance (compare Li's (49)).
inline constexpr double kLastStep = 0x1p-27;
// Safeguards, far above the usual count. From iteration kPatience on every other step is a bisection, which bounds the
// work where convergence is slow. At kMaxIterations the solve fails.
inline constexpr Index kPatience = 40;
inline constexpr Index kMaxIterations = 400;

}  // namespace sdc
