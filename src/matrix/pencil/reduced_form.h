// S = L^-1 A L^-H for a pencil whose A and B = L L^H are known by their entries. It keeps all three, so that method
// slice can factor A - shift B itself; generators are made when they are asked for.
#pragma once

#include "matrix/form.h"
#include "matrix/pencil/lower_columns.h"

namespace sdc {

template <class T>
class ReducedForm final : public Form<T> {
 public:
  // B has a unit diagonal, and `open_rows` is the most that any cut has (lower_columns.h).
  ReducedForm(LowerColumns<T> a, LowerColumns<T> b, std::shared_ptr<const LowerColumns<T>> l, Index open_rows,
              const Options& options)
      : a_(std::move(a)),
        b_(std::move(b)),
        l_(std::move(l)),
        open_rows_(open_rows),
        leaf_size_(leaf_size_for(open_rows, options)) {}

  const LowerColumns<T>& a() const { return a_; }
  const LowerColumns<T>& b() const { return b_; }
  const LowerColumns<T>& l() const { return *l_; }
  Index open_rows() const { return open_rows_; }

  Index order() const override { return a_.order(); }
  Index rank() const override { return std::min(open_rows_, order() / 2); }
  Index levels() const override { return balanced_levels(order(), leaf_size_); }
  // L counts as part of the transform.
  Index bytes() const override { return a_.bytes() + b_.bytes(); }
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> s) const override;
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;

 private:
  LowerColumns<T> a_, b_;
  std::shared_ptr<const LowerColumns<T>> l_;
  Index open_rows_;
  Index leaf_size_;
};

}  // namespace sdc
