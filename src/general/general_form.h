// The ways a matrix with no symmetry is stored. It has at least as many rows as columns, and its largest entries are
// about 1. Side 0 is the matrix and its rows, side 1 its adjoint and its columns (hss/hss.h).
#pragma once

#include "dense/block_rows.h"
#include "hss/tree.h"

namespace sdc {

template <class T>
class TreeForm;

template <class T>
class GeneralForm {
 public:
  virtual ~GeneralForm() = default;

  virtual Index rows() const = 0;
  virtual Index cols() const = 0;
  // The largest sum of the ranks of the two blocks that couple a pair of siblings: the rows that a merge appends.
  virtual Index rank() const = 0;
  virtual Index bytes() const = 0;
  // y = A x for side 0, and A^H x for side 1. x and y do not overlap.
  virtual void multiply(Index side, View<const T> x, View<T> y) const = 0;
  virtual void to_dense(View<T> a) const = 0;
  // A copy. Generators are first expanded in full.
  virtual BlockRows<T> to_block_rows(int threads) const;

  // Null for a matrix that holds all its entries, for want of a structure.
  virtual const TreeForm<T>* tree_form() const { return nullptr; }
  virtual bool is_bidiagonal() const { return false; }
  // If it is: the moduli of its entries in the order in which they touch, 2 cols() of them with any zeros.
  virtual Buffer<double> bidiagonal_chain() const { return {}; }
  // The half-bandwidth of A A^H for side 0 or A^H A for side 1, where it is known, and that matrix in lower band
  // storage.
  virtual std::optional<Index> gram_width(Index /*side*/) const { return std::nullopt; }
  virtual Matrix<T> gram_band(Index /*side*/) const { return {}; }
};

// One with generators. Their bases need not be orthonormal, but no product of them is far larger than the matrix.
template <class T>
class TreeForm : public GeneralForm<T> {
 public:
  virtual const Tree& tree(Index side) const = 0;
  virtual Index basis_rank(Index side, Index node) const = 0;
  virtual Matrix<T> transfer(Index side, Index node) const = 0;
  virtual Matrix<T> coupling(Index side, Index parent) const = 0;
  // Writes the diagonal block of any node, and returns its two bases.
  virtual std::array<Matrix<T>, 2> expand(Index node, View<T> block) const = 0;

  Index rows() const final { return tree(0).order(); }
  Index cols() const final { return tree(1).order(); }
  void to_dense(View<T> a) const final { expand(0, a); }
  const TreeForm* tree_form() const final { return this; }
};

template <class T>
class AllEntries final : public GeneralForm<T> {
 public:
  explicit AllEntries(BlockRows<T> entries) : entries_(std::move(entries)) {}

  Index rows() const override { return entries_.rows(); }
  Index cols() const override { return entries_.cols(); }
  Index rank() const override { return cols(); }
  Index bytes() const override { return entries_.bytes(); }
  void multiply(Index side, View<const T> x, View<T> y) const override;
  void to_dense(View<T> a) const override { read(0, 0, a); }
  BlockRows<T> to_block_rows(int threads) const override;

  // block = A(row .., col ..).
  void read(Index row, Index col, View<T> block) const;

 private:
  BlockRows<T> entries_;
};

}  // namespace sdc
