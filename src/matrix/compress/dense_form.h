// A matrix with no useful structure, kept whole for LAPACK.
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
  // Both triangles, exactly Hermitian and scaled.
  explicit DenseForm(Matrix<T> entries) : entries_(std::move(entries)) {}

  const Matrix<T>& entries() const { return entries_; }
  Index order() const override { return entries_.rows(); }
  Index rank() const override { return order() / 2; }
  Index levels() const override { return 1; }
  Index bytes() const override { return entries_.bytes(); }
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> a) const override { copy(entries_.view(), a); }
  // Compresses to the context's tol.
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;
  bool is_dense() const override { return true; }

 private:
  Matrix<T> entries_;
};

}  // namespace sdc
