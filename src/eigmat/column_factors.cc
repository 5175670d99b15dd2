// See column_factors.h.
#include "eigmat/column_factors.h"

#include "dense/blas.h"

namespace sdc {
namespace {

// Applies `change` to a copy of Q and returns true, if Q is one dense factor.
template <class T, class Change>
bool change_if_dense(BlockTree& blocks, const Change& change) {
  Block& root = blocks.front();
  if (blocks.size() > 1 || !root.outer.empty() || root.inner.size() != 1) return false;
  const auto* dense = dynamic_cast<const DenseFactor<T>*>(root.inner[0].get());
  if (dense == nullptr) return false;
  Matrix<T> q = dense->entries();
  change(q.view());
  root.inner[0] = std::make_shared<const DenseFactor<T>>(std::move(q));
  return true;
}

}  // namespace

template <class T>
void TurnFactor<T>::apply(Direction direction, Panel x, Scratch& scratch, int threads) const {
  const Index count = std::ssize(rows_);
  Scratch::Frame frame(scratch);
  const Panel own{frame.take<double>(count * x.width), x.width, x.width, x.is_complex};
  for (Index k = 0; k < count; ++k) std::copy_n(x.row(rows_[k]), x.width, own.row(k));
  turn_.apply(direction, own, scratch, threads);
  for (Index k = 0; k < count; ++k) std::copy_n(own.row(k), x.width, x.row(rows_[k]));
}

void ScaleFactor::apply(Direction /*direction*/, Panel x, Scratch& /*scratch*/, int /*threads*/) const {
  for (Index i = 0; i < std::ssize(scales_); ++i) {
    for (Index c = 0; c < x.width; ++c) x.row(i)[c] *= scales_[i];
  }
}

template <class T>
void turn_columns(BlockTree& blocks, Buffer<Slot> slots, Matrix<T> turn) {
  const auto in_place = [&](View<T> q) {
    auto before = Matrix<T>::uninitialized(q.rows, turn.rows());
    for (Index k = 0; k < turn.rows(); ++k) std::copy_n(q.col(slots[k]), q.rows, &before(0, k));
    const Matrix<T> after = product<T>(before, turn);
    for (Index k = 0; k < turn.rows(); ++k) std::copy_n(&after(0, k), q.rows, q.col(slots[k]));
  };
  if (change_if_dense<T>(blocks, in_place)) return;
  blocks.front().inner.push_back(std::make_shared<const TurnFactor<T>>(std::move(slots), std::move(turn)));
}

template <class T>
void scale_columns(BlockTree& blocks, Buffer<double> scales) {
  const auto in_place = [&](View<T> q) {
    for (Index j = 0; j < q.cols; ++j) {
      for (Index i = 0; i < q.rows; ++i) q(i, j) *= scales[j];
    }
  };
  if (change_if_dense<T>(blocks, in_place)) return;
  blocks.front().inner.push_back(std::make_shared<const ScaleFactor>(std::move(scales)));
}

template class TurnFactor<double>;
template class TurnFactor<Complex>;
template void turn_columns(BlockTree&, Buffer<Slot>, Matrix<double>);
template void turn_columns(BlockTree&, Buffer<Slot>, Matrix<Complex>);
template void scale_columns<double>(BlockTree&, Buffer<double>);
template void scale_columns<Complex>(BlockTree&, Buffer<double>);

}  // namespace sdc
