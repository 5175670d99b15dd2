// The factor of one rank-one update or arrowhead matrix: phases, then rotations, then a Cauchy-like matrix.
#pragma once

#include "eigmat/factor.h"
#include "secular/eigenbasis.h"

namespace sdc {

// Touches only the rows that took part in the update, so storage and work shrink with deflation.
class SecularFactor final : public Factor {
 public:
  // The phases, which made a complex update real, belong to the rows of involved_rows(basis). They may be none.
  SecularFactor(Eigenbasis basis, Buffer<Complex> phases) : basis_(std::move(basis)), phases_(std::move(phases)) {}
  const Eigenbasis& basis() const { return basis_; }
  const Buffer<Complex>& phases() const { return phases_; }

  void apply(Direction direction, Panel x, Scratch& scratch, int threads) const override;
  // The same, with the tree over its poles at hand.
  void apply(Direction direction, Panel x, const fmm::BoxTree& tree, Scratch& scratch, int threads) const;
  bool tracks_zeros() const override { return true; }
  bool is_complex() const override { return !phases_.empty(); }
  double cost() const override;
  Index bytes() const override;

 private:
  void turn(Direction direction, Panel x) const;

  Eigenbasis basis_;
  Buffer<Complex> phases_;
};

// The rows of the poles, then those deflated by rotations.
inline Index involved_rows(const Eigenbasis& basis) { return basis.order + std::ssize(basis.rotations); }
inline Slot involved_row(const Eigenbasis& basis, Index i) {
  return i < basis.order ? basis.rows[i] : basis.rotations[i - basis.order].deflated;
}

}  // namespace sdc
