// The eigenvectors of one rank-one update or arrowhead matrix, as a factor F = P G C (Ou and Xia, Section 4.3):
//
//   P  a diagonal matrix of phases, which made a complex update real
//   G  the rotations of deflation (rotate.h)
//   C  the Cauchy-like matrix C(i, j) = v_i b_j / (d_i - w_j), which the FMM applies
//
// d are the poles and w the roots of the secular equation, v is from Löwner's formula (4.23), and b (4.27) gives the
// columns length 1.
#pragma once

#include "eigmat/factor.h"
#include "secular/eigenbasis.h"

namespace sdc {

// Touches only the rows that took part in the update, so storage and work shrink with deflation.
class SecularFactor final : public Factor {
 public:
  // phases[i] belongs to row involved_row(basis, i). A real update has none.
  SecularFactor(Eigenbasis basis, Buffer<Complex> phases) : basis_(std::move(basis)), phases_(std::move(phases)) {}
  // The left singular vectors that go with the right ones in `partner` (secular/left_basis.h).
  SecularFactor(Eigenbasis basis, Buffer<Complex> phases, std::shared_ptr<const SecularFactor> partner)
      : basis_(std::move(basis)), phases_(std::move(phases)), partner_(std::move(partner)) {}
  const SecularFactor* partner() const { return partner_.get(); }
  const Eigenbasis& basis() const { return basis_; }
  const Buffer<Complex>& phases() const { return phases_; }

  void apply(Direction direction, Panel x, Scratch& scratch, int threads) const override;
  // Completes a new factor by finding b over `tree`, and sets x = F^H x with a relative error of about `error_in_x`.
  // The norms of x's vectors are at most about 1.
  void normalise(Panel x, const fmm::BoxTree& tree, double error_in_x, Scratch& scratch, int threads);
  bool tracks_zeros() const override { return true; }
  void prefetch() const override;
  bool is_complex() const override { return !phases_.empty(); }
  double cost() const override;
  Index bytes() const override;

 private:
  // x = P x, or P^H x.
  void apply_phases(Direction direction, Panel x) const;
  // x = C x, or C^T x.
  void apply_cauchy(bool transposed, Panel x, Scratch& scratch, int threads) const;

  Eigenbasis basis_;
  Buffer<Complex> phases_;
  std::shared_ptr<const SecularFactor> partner_;
};

// The rows that a factor touches: those of the poles, then those deflated by rotations.
inline Index involved_rows(const Eigenbasis& basis) { return basis.order + std::ssize(basis.rotations); }
inline Slot involved_row(const Eigenbasis& basis, Index i) {
  return i < basis.order ? basis.rows[i] : basis.rotations[i - basis.order].deflated;
}

}  // namespace sdc
