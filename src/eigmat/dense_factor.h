// X <- F X or F^H X for a factor F with all its entries stored: the eigenvectors of a leaf (Ou and Xia, Section 4.4),
// or all of Q from LAPACK.
#pragma once

#include "eigmat/factor.h"

namespace sdc {

template <class T>
class DenseFactor final : public Factor {
 public:
  // Square.
  explicit DenseFactor(Matrix<T> entries) : entries_(std::move(entries)) {}
  const Matrix<T>& entries() const { return entries_; }

  void apply(Direction direction, Panel x, Scratch& scratch, int threads) const override;
  bool is_complex() const override { return kIsComplex<T>; }
  double cost() const override { return static_cast<double>(entries_.rows() * entries_.cols() * kParts<T>); }
  Index bytes() const override { return Index{sizeof(*this)} + entries_.bytes(); }

 private:
  Matrix<T> entries_;
};

}  // namespace sdc
