// The secular equation of a rank-one update or of an arrowhead matrix.
#pragma once

#include <algorithm>
#include <optional>

#include "runtime/types.h"

namespace sdc {

// f(x) = 1 + sum_j weights[j] / (poles[j] - x), or, with a tip, x - tip + sum_j weights[j] / (poles[j] - x).
// Poles ascend strictly and weights are positive. For the sake of vector loads both arrays run on, with zero weights
// and still ascending, for one element before the first and kEquationPadding after the last.
struct SecularEquation {
  const double* poles = nullptr;
  const double* weights = nullptr;
  Index count = 0;
  std::optional<double> tip;
};

inline constexpr Index kEquationPadding = 10;

// Iterations after the initial guess.
struct RootCounts {
  Index roots = 0;
  Index iterations = 0;
  Index most = 0;
  Index over_five = 0;

  void add_root(Index taken) { *this += RootCounts{1, taken, taken, taken > 5 ? 1 : 0}; }
  RootCounts& operator+=(const RootCounts& other) {
    roots += other.roots;
    iterations += other.iterations;
    most = std::max(most, other.most);
    over_five += other.over_five;
    return *this;
  }
};

// A root is accepted when |f| is within this many eps of the sum of the sizes of its terms. This is the test of Li (52)
// and of Gu and Eisenstat (9); the FMM sums in a tree, so a constant replaces their factor that grows with n.
inline constexpr double kResidualEps = 2 * kEps;
// After a Newton step this small, relative to the distance from the nearest pole, the error is under eps of that
// distance (Li's test 49).
inline constexpr double kLastStep = 0x1p-27;
// From this iteration on every other step is a bisection, which bounds the work on a root that crawls.
inline constexpr Index kPatience = 40;
inline constexpr Index kMaxIterations = 400;

}  // namespace sdc
