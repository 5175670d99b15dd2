// A band matrix. Its HSS generators are selections of rows, made when asked for.
#pragma once

#include "matrix/form.h"

namespace sdc {

template <class T>
class BandForm final : public Form<T> {
 public:
  // band(i - j, j) = A(i, j) for i >= j; the diagonal is real and entries past the last row are zero.
  BandForm(Matrix<T> band, Index leaf_size) : band_(std::move(band)), leaf_size_(leaf_size) {}

  const Matrix<T>& band() const { return band_; }
  Index half_bandwidth() const { return band_.rows() - 1; }
  T entry(Index i, Index j) const {
    if (std::abs(i - j) > half_bandwidth()) return T{};
    return i >= j ? band_(i - j, j) : conjugate(band_(j - i, i));
  }

  Index order() const override { return band_.cols(); }
  Index rank() const override { return std::min(half_bandwidth(), order() / 2); }
  Index levels() const override { return balanced_levels(order(), leaf_size_); }
  Index bytes() const override { return band_.bytes(); }
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> a) const override;
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;

 private:
  Matrix<T> band_;
  Index leaf_size_;
};

}  // namespace sdc
