// Stable factorizations S - shift I = M D M^H with a diagonal D, for any shift, in O(r^2 n). The negative entries of D
// count the eigenvalues below the shift, and M and D solve systems in O(r n).
#pragma once

#include "matrix/form.h"
#include "runtime/machine.h"

namespace sdc {

// Eigenvalues are found to this many times eps times their scale, and residuals are brought down to it.
inline constexpr double kRoundingUnits = 4;

inline double rounding_level(double scale) { return kRoundingUnits * kEps * scale + 0x1p-880; }

// The factors at one shift, and the memory for them. Each thread has its own.
template <class T>
class ShiftedFactors {
 public:
  virtual ~ShiftedFactors() = default;

  // Returns the number of eigenvalues below the shift.
  virtual Index factor(double shift) = 0;
  // x = (S - shift I)^-1 x, for the last shift.
  virtual void solve(T* x) = 0;
  // ShiftedMatrix::scale_along the last solution and without the shift, where the solve can tell that better.
  virtual std::optional<double> scale_of_solution() const { return std::nullopt; }
};

// What all shifts share.
template <class T>
class ShiftedMatrix {
 public:
  virtual ~ShiftedMatrix() = default;

  virtual Index order() const = 0;
  virtual std::unique_ptr<ShiftedFactors<T>> new_factors() const = 0;
  // Roughly, the memory of one ShiftedFactors, and how many solves cost as much as a factorization.
  virtual double factor_bytes() const = 0;
  virtual double solves_per_factorization() const = 0;

  // The size of the entries: rounding moves eigenvalues by a few eps times this.
  virtual double scale() const = 0;
  // Whether the rows differ in scale, and the factorization's errors are small beside each row's own. If so, an
  // eigenvalue moves only by a few eps times scale_along its unit eigenvector, |x|^T |S - shift I| |x|.
  virtual bool is_graded() const { return false; }
  virtual double scale_along(const T* /*x*/, double shift) const { return std::max(scale(), std::abs(shift)); }
};

// The fastest factorization that the form allows, which must outlive it. `norm` is about |S|_2, and `condition` is that
// of a pencil's B.
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_matrix(const Form<T>& form, double norm, double condition, Context& context);

// Which one that is. The width is the half-bandwidth, or else about the order of a front.
struct Elimination {
  enum Kind { kBand, kBandPair, kSparsePair, kGradedPair, kTree };
  Kind kind = kTree;
  Index width = 0;
};
template <class T>
Elimination elimination_for(const Form<T>& form);

// For each row: one thread's seconds for a factorization and for a solve, the bytes of the factors, and the seconds
// for what all shifts share.
struct ShiftedCost {
  double factor, solve, bytes, setup = 0;
};
ShiftedCost shifted_cost(Elimination elimination, Index parts, const Machine& machine);

}  // namespace sdc
