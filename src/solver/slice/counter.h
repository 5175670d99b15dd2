// Counts of eigenvalues, and the factorizations behind them, which are made when they are first needed.
//
// A rough count, in working precision, may put an eigenvalue within the slack of its shift on either side, and need not
// rise with the shift. Intervals tile only with a count that does, and that is the same whichever method asks. For a
// sparse matrix that is the true count: rough ones on both sides of the shift, and if they differ one in doubled
// precision. Any other matrix is counted only at the points of a grid that is coarser than the rounding errors.
//
// The end of an interval is first moved up by a little more than those errors. An eigenvalue that an earlier call
// returned then counts as no greater than itself.
#pragma once

#include <map>

#include "solver/slice/refine.h"

namespace sdc::slice {

// Shifts are at the scale of the stored form, and may be infinite.
template <class T>
class Counter {
 public:
  Counter(const StructuredMatrix& a, const Form<T>& form, Context& context);

  // Of the eigenvalues below each shift.
  std::vector<Index> rough_counts(const std::vector<double>& shifts);
  Index rough_count(double shift) { return rough_counts({shift})[0]; }

  Index below(double shift);
  // Of those up to the end of an interval; and shifts whose rough counts enclose that.
  Index up_to_end(double x) { return up_to(moved_up(x)); }
  std::pair<double, double> around_end(double x) { return around(moved_up(x)); }
  // The eigenvalues that are zero to doubled precision, if no row is so small that they could be its own.
  IndexRange null_space();

  // Empty unless the form is one.
  View<const double> tridiagonal() const { return tridiagonal_; }
  Iterations<T>& iterations();
  // Null unless the matrix is sparse, and narrow enough for doubled precision.
  Refiner<T>* refiner();
  void add_sturm_shifts(Index count) { other_shifts_ += count; }
  // The statistic of that name.
  Index shifts() const;

 private:
  double grid_step() const;
  double moved_up(double x) const;
  Index up_to(double x);
  std::pair<double, double> around(double x);
  // The count, if the shift lies beyond the spectrum.
  std::optional<Index> obvious_count(double shift) const;
  Index count_from_lapack(double shift);
  bool counts_by_lapack() const;
  bool has_own_scales() const;
  std::optional<Index> determined_by_tridiagonal(double x);

  const StructuredMatrix& a_;
  const Form<T>& form_;
  Context& context_;
  double norm_;
  View<const double> tridiagonal_;
  Index other_shifts_ = 0;
  std::map<double, Index> rough_counts_, true_counts_;
  Buffer<double> lapack_values_;
  std::unique_ptr<ShiftedMatrix<T>> shifted_;
  std::optional<Iterations<T>> iterations_;
  std::optional<Refiner<T>> refiner_;
};

}  // namespace sdc::slice
