// A matrix with no useful structure, kept as its lower triangle.
#pragma once

#include "matrix/form.h"

namespace sdc {

// Whether a constructor may hand over a DenseForm instead of compressing to the end.
inline bool may_stay_dense(const Options& options) {
  return options.max_rank == 0 && (options.method == Method::kAuto || options.method == Method::kLapack);
}

template <class T>
class DenseForm final : public Form<T> {
 public:
  // Scaled.
  explicit DenseForm(BlockRows<T> entries) : entries_(std::move(entries)) {}

  Index order() const override { return entries_.rows(); }
  Index rank() const override { return order() / 2; }
  Index levels() const override { return 1; }
  Index bytes() const override { return entries_.bytes(); }
  void multiply(View<const T> x, View<T> y) const override { multiply_hermitian<T>(entries_, x, y); }
  void to_dense(View<T> a) const override { read_hermitian(entries_, 0, 0, a); }
  BlockRows<T> lower_triangle(int threads) const override;
  // Compresses to the context's tol.
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;
  bool is_dense() const override { return true; }

 private:
  BlockRows<T> entries_;
};

}  // namespace sdc
