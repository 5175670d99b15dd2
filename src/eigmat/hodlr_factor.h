// The factor F = [Q_below Q_above] of one split in method spectral (Šušnjara and Kressner, Section 5.3). The halves are
// HODLR matrices: orthonormal bases of the invariant subspaces for the eigenvalues below and above a shift.
#pragma once

#include <array>
#include <optional>

#include "eigmat/factor.h"
#include "hodlr/hodlr.h"

namespace sdc {

// An absent half stands for columns of zeros, where that part of the spectrum was not wanted.
template <class T>
class HodlrFactor final : public Factor {
 public:
  using Halves = std::array<std::optional<hodlr::Hodlr<T>>, 2>;

  // Q_below has `below` of the `order` columns.
  HodlrFactor(Index order, Index below, Halves halves) : order_(order), below_(below), halves_(std::move(halves)) {}
  Index below() const { return below_; }
  const Halves& halves() const { return halves_; }

  void apply(Direction direction, Panel x, Scratch& scratch, int threads) const override;
  bool is_complex() const override { return kIsComplex<T>; }
  double cost() const override { return static_cast<double>(bytes()) / sizeof(double); }
  Index bytes() const override;

 private:
  Index order_;
  Index below_;
  Halves halves_;
};

}  // namespace sdc
