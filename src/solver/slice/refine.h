// Gives eigenvalues near zero their own digits, from estimates that keep the normwise promise. There are two ways, and
// each has its certificate.
//
// An estimate that stands apart has a vector whose residual r is small beside the gap to its neighbours. With a product
// in doubled precision, its Rayleigh quotient then errs by at most  |r|^2 / gap  (Kato and Temple; Parlett, The
// Symmetric Eigenvalue Problem, Section 11.7).
//
// Where that bound is too large, the eigenvalues are isolated again in doubled precision (shifted_doubled.h). That
// encloses each by counts or by its residual, and the bound is the noise along its vector.
#pragma once

#include "shifted/shifted_doubled.h"
#include "solver/slice/inverse_iteration.h"
#include "solver/slice/pairs.h"

namespace sdc::slice {

// Below this share of the normwise scale, errors of 30 eps would exceed kRefinedError.
inline constexpr double kDoubtfulShare = 0x1p-17;

// What the estimates' errors are relative to, and a bound on those errors.
double normwise_scale(const StructuredMatrix& a);
double slack_of(const StructuredMatrix& a);

// The places of the ascending `values` that are at most `limit` in magnitude, and of all that the slack cannot part
// from those.
IndexRange places_near_zero(std::span<const double> values, double limit, double slack);

struct Doubts {
  // Among the pairs.
  IndexRange places;
  // No other eigenvalue has its estimate between these and those of the places.
  double below, above;
};

template <class T>
class Refiner {
 public:
  // For a matrix with has_exact_pair().
  Refiner(const StructuredMatrix& a, Context& context);

  double width() const { return pair_.width; }
  const ShiftedDoubled<T>& shifted();
  Iterations<T>& iterations();
  Index factorizations() const { return iterations_ ? iterations_->factorizations() : 0; }

  // Sets the values and verdicts in doubt, except where a verdict has been reached already. `plain` is in working
  // precision, or null.
  void refine(const Doubts& doubts, Iterations<T>* plain, Pairs<T>& pairs);

 private:
  // Places whose estimates the slack cannot part, and the nearest estimates outside.
  struct Run {
    IndexRange places;
    double below, above;
  };

  bool refine_by_quotient(const Run& run, InverseIteration<T>& iteration, Pairs<T>& pairs);
  std::vector<Bracket> brackets_of(const std::vector<Run>& runs, const Pairs<T>& pairs);
  void judge(IndexRange places, Pairs<T>& pairs);

  Context& context_;
  double scale_, slack_;
  ExactPair<T> pair_;
  std::optional<ShiftedDoubled<T>> shifted_;
  std::optional<Iterations<T>> iterations_;
};

}  // namespace sdc::slice
