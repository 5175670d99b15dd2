// A diagonal matrix with a border in its last row and column.
#pragma once

#include "matrix/structured_matrix.h"

namespace sdc {

class ArrowheadForm final : public Form<double> {
 public:
  explicit ArrowheadForm(Arrowhead a) : a_(std::move(a)) {}

  Index order() const override { return a_.order(); }
  Index rank() const override { return a_.border.empty() ? 0 : 1; }
  Index levels() const override { return 1; }
  Index bytes() const override { return bytes_of(a_.diagonal) + bytes_of(a_.border); }
  void multiply(View<const double> x, View<double> y) const override;
  void to_dense(View<double> a) const override;
  std::shared_ptr<const Hss<double>> as_hss(Index leaf_size, Context& context) const override;
  const Arrowhead* arrowhead() const override { return &a_; }
  bool is_sparse() const override { return true; }
  void for_each_entry(FunctionRef<Index, Index, double> visit) const override;

 private:
  Arrowhead a_;
};

// T [diag(d) with last row z] T^H, from unscaled entries, where T has no phases. A complex border is made real.
template <class T>
StructuredMatrix from_arrowhead(Index n, const double* d, const T* z, Transform transform, Context& context);

}  // namespace sdc
