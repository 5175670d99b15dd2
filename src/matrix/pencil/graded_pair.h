// S = L^-1 A L^-H for a compressed A and a sparse B whose masses differ by orders. Orthonormal bases mix the rows of S,
// and the huge rows of tiny masses then drown the others. So A and B are kept beside it, for method slice.
#pragma once

#include "matrix/form.h"
#include "matrix/pencil/lower_columns.h"

namespace sdc {

template <class T>
struct GradedPair {
  // On one tree, scaled so that B has a unit diagonal. The bases are not orthonormal.
  Generators<T> a, b;
  std::shared_ptr<const LowerColumns<T>> l;
  // A(i, j) is known to about eps sqrt(row_scales[i] row_scales[j]).
  std::vector<double> row_scales;
};

template <class T>
class GradedPairForm final : public HssForm<T> {
 public:
  GradedPairForm(Generators<T> s, GradedPair<T> pair) : HssForm<T>(std::move(s)), pair_(std::move(pair)) {}

  const GradedPair<T>* graded_pair() const override { return &pair_; }
  double largest_term() const override { return std::ranges::max(pair_.row_scales); }
  Index bytes() const override {
    return HssForm<T>::bytes() + pair_.a.bytes() + pair_.b.bytes() + bytes_of(pair_.row_scales);
  }

 private:
  GradedPair<T> pair_;
};

}  // namespace sdc
