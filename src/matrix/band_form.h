// A band matrix. Its HSS generators are selections of rows, made when asked for.
#pragma once

#include "matrix/form.h"

namespace sdc {

template <class T>
class BandForm final : public Form<T> {
 public:
  // `lower` is as in Band.
  BandForm(Matrix<T> lower, Index leaf_size) : band_{std::move(lower)}, leaf_size_(leaf_size) {}

  Index order() const override { return band_.order(); }
  Index rank() const override { return std::min(band_.half_bandwidth(), order() / 2); }
  Index levels() const override { return balanced_levels(order(), leaf_size_); }
  Index bytes() const override { return band_.lower.bytes(); }
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> a) const override;
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;
  const Band<T>* band() const override { return &band_; }
  bool is_sparse() const override { return true; }
  void for_each_entry(FunctionRef<Index, Index, T> visit) const override;
  Outline outline(const Options& options) const override {
    return balanced_outline(order(), std::array{rank()}, 2, options);
  }
  Index largest_coupled_block() const override;
  std::vector<Matrix<T>> sample_blocks() const override;

 private:
  Band<T> band_;
  Index leaf_size_;
};

}  // namespace sdc
