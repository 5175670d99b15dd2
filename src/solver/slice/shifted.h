// Stable factorizations S - shift I = M D M^H with a diagonal D, for any shift, in O(r^2 n). The negative entries of D
// count the eigenvalues below the shift, and M and D solve systems in O(r n).
#pragma once

#include "matrix/pencil/graded_pair.h"
#include "matrix/pencil/reduced_form.h"

namespace sdc::slice {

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

// `norm` is about |S|_2, and what is passed must outlive the result. The first three factor S - shift B instead, for a
// `mass` B with a unit diagonal; the band's may be empty.
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_band(View<const T> band, View<const T> mass, double norm);
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_sparse(const LowerColumns<T>& a, const LowerColumns<T>& mass, double norm);
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_graded_pair(const GradedPair<T>& pair, Context& context);

// Null unless the form keeps a pencil's A and B.
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_pencil(const Form<T>& form, double norm, Context& context);

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_tree(const Hss<T>& a, double norm, Context& context);

}  // namespace sdc::slice
