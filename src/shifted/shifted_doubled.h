// The factorization of shifted.h for an ExactPair, in doubled precision (doubled_factors.h). An eigenvalue then errs by
// a few eps times itself, and by eps^2 times the entries that its vector meets. It takes several times as long.
#pragma once

#include "matrix/pencil/exact_pair.h"
#include "shifted/shifted.h"

namespace sdc {

template <class T>
class ShiftedDoubled final : public ShiftedMatrix<T> {
 public:
  // The pair must outlive it. `norm` is about |S|_2.
  ShiftedDoubled(const ExactPair<T>& pair, double norm);

  // The number of eigenvalues up to and including x. One that doubled precision cannot tell from zero counts as zero.
  Index count_up_to(double x) const;
  // Of the rows that are not zero.
  double least_row_scale() const { return least_row_scale_; }

  Index order() const override { return pair_.order(); }
  std::unique_ptr<ShiftedFactors<T>> new_factors() const override;
  double factor_bytes() const override;
  double solves_per_factorization() const override { return 2 + pair_.width / 16; }
  double scale() const override;
  bool is_graded() const override { return true; }

 private:
  const ExactPair<T>& pair_;
  double norm_;
  Buffer<double> row_scales_;
  double least_row_scale_ = std::numeric_limits<double>::max();
};

}  // namespace sdc
