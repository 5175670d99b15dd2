// F X = Q_below X_1 + Q_above X_2, where X_1 is the first `below` rows of X, and F^H X = [Q_below^H X; Q_above^H X].
#include "eigmat/hodlr_factor.h"

#include <utility>

namespace sdc {

template <class T>
void HodlrFactor<T>::apply(Direction direction, Panel x, Scratch& scratch, int threads) const {
  const View<T> xt = x.transposed<T>(order_);
  Scratch::Frame frame(scratch);
  const View<T> before{frame.take<T>(order_ * xt.rows), order_, xt.rows, std::max<Index>(order_, 1)};
  for (Index i = 0; i < order_; ++i) {
    for (Index j = 0; j < xt.rows; ++j) before(i, j) = std::exchange(xt(j, i), T{});
  }
  const bool forward = direction == Direction::kForward;
  for (const int side : {0, 1}) {
    const auto& half = halves_[side];
    if (!half) continue;
    const Index first = side == 0 ? 0 : below_;
    const hodlr::Ref<T> q(*half, forward ? Op::kNone : Op::kAdjoint);
    const Matrix<T> y = q.times(before.row_range(forward ? first : 0, q.cols()), threads);
    const View<T> out = xt.col_range(forward ? 0 : first, y.rows());
    for (Index i = 0; i < y.rows(); ++i) {
      for (Index j = 0; j < y.cols(); ++j) out(j, i) += y(i, j);
    }
  }
}

template <class T>
Index HodlrFactor<T>::bytes() const {
  Index total = sizeof(*this);
  for (const auto& half : halves_) total += half ? half->bytes() : 0;
  return total;
}

template class HodlrFactor<double>;
template class HodlrFactor<Complex>;

}  // namespace sdc
