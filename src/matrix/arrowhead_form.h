// A diagonal matrix with a border in its last row and column.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

class ArrowheadForm final : public Form<double> {
 public:
  // The squares of the border's entries do not underflow, unless they are zero.
  ArrowheadForm(std::vector<double> diagonal, std::vector<double> border)
      : diagonal_(std::move(diagonal)), border_(std::move(border)) {}

  // n entries, in any order; the last is the tip.
  const std::vector<double>& diagonal() const { return diagonal_; }
  // n - 1 entries, of any sign.
  const std::vector<double>& border() const { return border_; }

  Index order() const override { return std::ssize(diagonal_); }
  Index rank() const override { return border_.empty() ? 0 : 1; }
  Index levels() const override { return 1; }
  Index bytes() const override { return bytes_of(diagonal_) + bytes_of(border_); }
  void multiply(View<const double> x, View<double> y) const override;
  void to_dense(View<double> a) const override;
  std::shared_ptr<const Hss<double>> as_hss(Index leaf_size, Context& context) const override;

 private:
  std::vector<double> diagonal_;
  std::vector<double> border_;
};

// T [diag(d) with last row z] T^H, from unscaled entries, where T has no phases. A complex border is made real.
template <class T>
StructuredMatrix from_arrowhead(Index n, const double* d, const T* z, Transform transform, Context& context);

}  // namespace sdc
