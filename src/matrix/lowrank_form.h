// A diagonal matrix plus a Hermitian matrix of low rank.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

// 2^exponent V diag(weights) V^H. The columns of V are orthonormal. The weights descend in magnitude, the first
// lying in [1, 2); there are none for a zero matrix.
template <class T>
struct OrthogonalUpdate {
  Matrix<T> vectors;
  std::vector<double> weights;
  int exponent = 0;
};

// Reduces T^H Z diag(s) Z^H T, for finite z and s of any scale. The exponent may lie outside the range of a double.
// Errors, and the terms dropped, are of the order of eps times the largest |s_j| |z_j|^2.
template <class T>
OrthogonalUpdate<T> orthogonalize_update(ConstView<T> z, const double* s, const Transform& transform, Context& context);

// diag(diagonal) + V diag(weights) V^H, where the columns of V are orthonormal and no weight is zero.
template <class T>
class LowRankForm final : public Form<T> {
 public:
  LowRankForm(std::vector<double> diagonal, Matrix<T> vectors, std::vector<double> weights)
      : diagonal_(std::move(diagonal)), vectors_(std::move(vectors)), weights_(std::move(weights)) {}

  const std::vector<double>& diagonal() const { return diagonal_; }
  const Matrix<T>& vectors() const { return vectors_; }
  const std::vector<double>& weights() const { return weights_; }

  Index order() const override { return std::ssize(diagonal_); }
  Index rank() const override { return vectors_.cols(); }
  Index levels() const override { return 1; }
  Index bytes() const override { return bytes_of(diagonal_) + vectors_.bytes() + bytes_of(weights_); }
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> a) const override;
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;

 private:
  Matrix<T> weight_matrix() const;

  std::vector<double> diagonal_;
  Matrix<T> vectors_;
  std::vector<double> weights_;
};

// diag(d) + Z diag(s) Z^H, from the caller's arrays.
template <class T>
StructuredMatrix from_lowrank(const double* d, View<const T> z, const double* s, Context& context);

}  // namespace sdc
