// Factors that amend a finished Q:  Q <- Q F,  where F turns a few columns among themselves, or scales each column.
#pragma once

#include "eigmat/dense_factor.h"

namespace sdc {

// A small unitary matrix on some rows and the same columns, and the identity elsewhere.
template <class T>
class TurnFactor final : public Factor {
 public:
  TurnFactor(Buffer<Slot> rows, Matrix<T> turn) : rows_(std::move(rows)), turn_(std::move(turn)) {}
  const Buffer<Slot>& rows() const { return rows_; }
  const Matrix<T>& entries() const { return turn_.entries(); }

  void apply(Direction direction, Panel x, Scratch& scratch, int threads) const override;
  bool is_complex() const override { return kIsComplex<T>; }
  double cost() const override { return turn_.cost(); }
  Index bytes() const override { return bytes_of(rows_) + turn_.bytes(); }

 private:
  Buffer<Slot> rows_;
  DenseFactor<T> turn_;
};

// A positive diagonal. It is the one factor that is not unitary, and only a pencil's Q has it.
class ScaleFactor final : public Factor {
 public:
  explicit ScaleFactor(Buffer<double> scales) : scales_(std::move(scales)) {}
  const Buffer<double>& scales() const { return scales_; }

  void apply(Direction direction, Panel x, Scratch& scratch, int threads) const override;
  bool is_complex() const override { return false; }
  double cost() const override { return static_cast<double>(scales_.size()); }
  Index bytes() const override { return Index{sizeof(*this)} + bytes_of(scales_); }

 private:
  Buffer<double> scales_;
};

// Q(:, slots) <- Q(:, slots) turn,  and  Q <- Q diag(scales).  T is the scalar of Q. A Q that is one dense factor stays
// one, since its entries are then only copied out.
template <class T>
void turn_columns(BlockTree& blocks, Buffer<Slot> slots, Matrix<T> turn);
template <class T>
void scale_columns(BlockTree& blocks, Buffer<double> scales);

}  // namespace sdc
