// Rational functions with common poles that fit real values at many points:
//
//   r_j(x) = constants[j] + the sum over p of Re(residues(p, j) / (x - poles[p]))
#pragma once

#include <optional>

#include "dense/matrix.h"
#include "rational/poles.h"

namespace sdc {

struct RationalFit {
  Poles poles;
  Matrix<Complex> residues;
  std::vector<double> constants;
  // The largest error at any point, and about the largest divided difference of any function.
  double error = 0;
  double slope = 0;
};

struct FitLimits {
  double tolerance;
  Index most_poles;
  // For the search, which is held to it by estimates and not by a clock, so that it can be repeated.
  double seconds;
  int threads;
};

// The points x ascend and are of size 1, and so is each column of f. Nothing if no fit is found whose terms are so
// small that their rounding errors keep the tolerance too.
std::optional<RationalFit> fit_rational(Reals x, View<const double> f, const FitLimits& limits);

}  // namespace sdc
