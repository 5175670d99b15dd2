// Inverse iteration. For a unit vector x and y = (S - shift I)^-1 x, the next vector is y / |y|. Its Rayleigh quotient
// and residual follow without a product with S:
//
//   value = shift + t,   t = y^H x / y^H y,   residual = |x - t y| / |y|
//
// Both belong to the matrix that was factored, rounding errors included, so they agree with its count.
#pragma once

#include "dense/random.h"
#include "shifted/shifted.h"

namespace sdc::slice {

struct Estimate {
  double value;
  double residual;
};

// One thread's factors and vector.
template <class T>
class InverseIteration {
 public:
  explicit InverseIteration(const ShiftedMatrix<T>& a) : a_(a), factors_(a.new_factors()) {}

  // Returns the number of eigenvalues below the shift.
  Index factor(double shift);
  Index factorizations() const { return factorizations_; }

  // Starts again from a random vector.
  void restart(Random& random);
  Estimate step();
  const T* vector() const { return x_.data(); }
  // The size of the entries that the vector meets in S - shift I.
  double scale_at(double shift) const {
    const std::optional<double> own = factors_->scale_of_solution();
    return own ? std::max(*own, std::abs(shift)) : a_.scale_along(x_.data(), shift);
  }
  double scale() const { return scale_at(shift_); }

  // y = a positive multiple of (S - shift I)^-1 x, for an x with entries of at most about 1. Returns the multiple.
  double solve(const T* x, T* y);

 private:
  const ShiftedMatrix<T>& a_;
  std::unique_ptr<ShiftedFactors<T>> factors_;
  double shift_ = 0;
  Index factorizations_ = 0;
  Buffer<T> x_, y_;
  // y^H y and re(y^H x) of the last solve.
  double y_y_ = 0;
  double y_x_ = 0;
};

// One for each thread, made when that thread first needs it.
template <class T>
class Iterations {
 public:
  Iterations(const ShiftedMatrix<T>& a, int threads) : a_(a), workers_(threads) {}

  const ShiftedMatrix<T>& matrix() const { return a_; }
  InverseIteration<T>& operator[](int worker) {
    if (workers_[worker] == nullptr) workers_[worker] = std::make_unique<InverseIteration<T>>(a_);
    return *workers_[worker];
  }
  Index factorizations() const {
    Index sum = 0;
    for (const auto& worker : workers_) sum += worker != nullptr ? worker->factorizations() : 0;
    return sum;
  }

 private:
  const ShiftedMatrix<T>& a_;
  std::vector<std::unique_ptr<InverseIteration<T>>> workers_;
};

// A sequence of its own for each eigenvalue, so that no result depends on which thread found it.
inline Random random_for(Index eigenvalue, const Options& options) {
  return Random(Random(options.seed).bits() ^ Random(eigenvalue).bits());
}

}  // namespace sdc::slice
