// A matrix that is known only through the caller's callbacks.
#pragma once

#include <functional>

#include "dense/random.h"
#include "runtime/context.h"

namespace sdc {

struct Callbacks {
  sdc_matvec_fn matvec;
  sdc_entries_fn entries;  // may be null
  void* user;
};

// Gives A / 2^exponent. A callback that fails is SDC_ERR_CALLBACK, and one that leaves a NaN is SDC_ERR_NOT_FINITE.
// For the calling thread only.
template <class T>
class BlackBox {
 public:
  // Finds the scale with one product.
  BlackBox(Index n, const Callbacks& callbacks, Random& random, Context& context);

  Index order() const { return n_; }
  int exponent() const { return exponent_; }
  Matrix<T> times(ConstView<T> x) const;
  Matrix<T> entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const;

  // From X and Y = A X for normal X, the root mean square error in an entry of Y that explains why X^H Y is not
  // Hermitian. SDC_ERR_NOT_SYMMETRIC if it can find an entry of A - A^H above `allowed`.
  double check_symmetry(ConstView<T> x, ConstView<T> y, double allowed) const;
  [[noreturn]] void refuse_asymmetry(Index i, Index j, double difference) const;
  // SDC_ERR_ARGUMENT if the two callbacks give middle columns that differ by more than `allowed`.
  void check_agreement(double allowed) const;

 private:
  Index n_;
  Callbacks callbacks_;
  Context& context_;
  // Vectors are scaled by this before the callback sees them, so that its sums neither overflow nor underflow.
  int input_exponent_ = 0;
  int exponent_ = 0;
};

// A lower bound on the 2-norm of a Hermitian map, from `steps` products with each of two fresh random vectors.
template <class T>
double power_estimate(Index n, int steps, Random& random, const std::function<Matrix<T>(const Matrix<T>&)>& map);

}  // namespace sdc
