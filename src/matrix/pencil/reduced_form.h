// S = L^-1 A L^-H for a pencil whose A and B = L L^H are known by their entries. It keeps all three, so that method
// slice can factor A - shift B itself; generators are made when they are asked for.
#pragma once

#include "matrix/form.h"
#include "matrix/pencil/lower_columns.h"

namespace sdc {

template <class T>
struct SparsePair {
  // B has a unit diagonal.
  LowerColumns<T> a, b;
  std::shared_ptr<const LowerColumns<T>> l;
  // The most that any cut has (lower_columns.h).
  Index open_rows = 0;

  Index half_bandwidth() const { return std::max(a.half_bandwidth(), b.half_bandwidth()); }
};

template <class T>
class ReducedForm final : public Form<T> {
 public:
  ReducedForm(SparsePair<T> pair, const Options& options)
      : pair_(std::move(pair)), leaf_size_(leaf_size_for(pair_.open_rows, options)) {}

  Index order() const override { return pair_.a.order(); }
  Index rank() const override { return std::min(pair_.open_rows, order() / 2); }
  Index levels() const override { return balanced_levels(order(), leaf_size_); }
  // L counts as part of the transform.
  Index bytes() const override { return pair_.a.bytes() + pair_.b.bytes(); }
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> s) const override;
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;
  const SparsePair<T>* sparse_pair() const override { return &pair_; }

 private:
  SparsePair<T> pair_;
  Index leaf_size_;
};

}  // namespace sdc
