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

template <class T>
class LowRankForm final : public Form<T> {
 public:
  explicit LowRankForm(LowRankSum<T> a) : a_(std::move(a)) {}

  Index order() const override { return a_.order(); }
  Index rank() const override { return a_.vectors.cols(); }
  Index levels() const override { return 1; }
  Index bytes() const override { return bytes_of(a_.diagonal) + a_.vectors.bytes() + bytes_of(a_.weights); }
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> a) const override;
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;
  const LowRankSum<T>* low_rank_sum() const override { return &a_; }
  double largest_term() const override { return largest_entry<double>({a_.weights.data(), rank(), 1, rank()}); }
  Outline outline(const Options& /*options*/) const override { return {.merges = {{{order(), rank()}}}, .leaves = {}}; }

 private:
  Matrix<T> weight_matrix() const;

  LowRankSum<T> a_;
};

// diag(d) + Z diag(s) Z^H, from the caller's arrays.
template <class T>
StructuredMatrix from_lowrank(const double* d, View<const T> z, const double* s, Context& context);

}  // namespace sdc
