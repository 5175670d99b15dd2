// X <- F X or F^H X for a factor F with all its entries stored: the eigenvectors of a leaf (Ou and Xia, Section 4.4),
// all of Q from LAPACK, or the columns of Q for a part of the spectrum.
#pragma once

#include "eigmat/block.h"

namespace sdc {

template <class T>
class DenseFactor final : public Factor {
 public:
  // The leading columns of a square matrix; any others are zero.
  explicit DenseFactor(Matrix<T> entries) : entries_(std::move(entries)) {}
  const Matrix<T>& entries() const { return entries_; }

  void apply(Direction direction, Panel x, Scratch& scratch, int threads) const override;
  void prefetch() const override { prefetch_if_small(entries_.data(), entries_.bytes()); }
  bool is_complex() const override { return kIsComplex<T>; }
  double cost() const override { return static_cast<double>(entries_.rows() * entries_.cols() * kParts<T>); }
  Index bytes() const override { return Index{sizeof(*this)} + entries_.bytes(); }

 private:
  Matrix<T> entries_;
};

// The tree for a Q whose leading columns these are.
template <class T>
BlockTree blocks_of_columns(Matrix<T> columns) {
  BlockTree blocks(1);
  blocks[0].size = columns.rows();
  if (!columns.empty()) blocks[0].inner.push_back(std::make_shared<const DenseFactor<T>>(std::move(columns)));
  return blocks;
}

}  // namespace sdc
