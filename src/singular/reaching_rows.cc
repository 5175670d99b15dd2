#include "singular/reaching_rows.h"

#include "dense/blas.h"
#include "dense/factorizations.h"

namespace sdc {

template <class T>
ReachingRows<T>::ReachingRows(const Matrix<T>& outside) : order_(outside.rows()) {
  Index reaching = 0;
  for (Index i = 0, inside = outside.rows(); i < outside.rows(); ++i) {
    bool reaches = false;
    for (Index j = 0; j < outside.cols() && !reaches; ++j) reaches = outside(i, j) != T{};
    order_[reaches ? reaching++ : --inside] = i;
  }
  // In their own order the rows of a band stay a band.
  std::reverse(order_.begin() + reaching, order_.end());
  outside_ = Matrix<T>::uninitialized(reaching, outside.cols());
  for (Index j = 0; j < outside.cols(); ++j) {
    for (Index i = 0; i < reaching; ++i) outside_(i, j) = outside(order_[i], j);
  }
  if (reaching <= outside.cols()) return;
  Qr<T> factors = qr(std::move(outside_), Vectors::kFull);
  turn_ = std::move(factors.q);
  outside_ = std::move(factors.r);
}

template <class T>
Matrix<T> ReachingRows<T>::rearranged(ConstView<T> columns) const {
  auto sorted = Matrix<T>::uninitialized(columns.rows, columns.cols);
  for (Index k = 0; k < columns.cols; ++k) copy(columns.col_range(order_[k], 1), sorted.view().col_range(k, 1));
  if (turn_.empty()) return sorted;
  const View<T> reaching = sorted.view().col_range(0, turn_.rows());
  gemm<T>(1, Matrix<T>(reaching), Op::kNone, turn_, Op::kNone, 0, reaching);
  return sorted;
}

template class ReachingRows<double>;
template class ReachingRows<Complex>;

}  // namespace sdc
