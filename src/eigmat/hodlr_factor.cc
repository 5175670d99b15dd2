// Saved as: the scalar type (1 real, 2 complex), the columns of Q_below, and for each half 0 (absent) or 1 and its
// root. A node is 0 and a leaf's matrix, or 1, its two children, and u and v of its upper and then its lower block.
#include "eigmat/hodlr_factor.h"

#include <utility>

#include "persist/archive.h"

namespace sdc {
namespace {

using hodlr::Hodlr;
using hodlr::LowRank;

// A balanced tree on kMaxOrder rows is shallower.
constexpr int kMaxDepth = 40;

template <class T>
void write_node(const Hodlr<T>& a, Writer& out) {
  out.integer(a.is_leaf() ? 0 : 1);
  if (a.is_leaf()) return out.matrix(a.dense);
  for (const Hodlr<T>& child : a.children) write_node(child, out);
  for (const Matrix<T>* part : {&a.upper.u, &a.upper.v, &a.lower.u, &a.lower.v}) out.matrix(*part);
}

// The block of this shape. Bounding the rank keeps an empty factor from claiming a huge one.
template <class T>
LowRank<T> read_block(Reader& in, Index rows, Index cols) {
  LowRank<T> block{in.matrix<T>("HODLR block"), in.matrix<T>("HODLR block")};
  Reader::expect(block.u.rows() == rows && block.v.rows() == cols, "size of a HODLR block");
  Reader::expect(block.v.cols() == block.rank() && block.rank() <= std::min(rows, cols), "rank of a HODLR block");
  return block;
}

template <class T>
Hodlr<T> read_node(Reader& in, int depth) {
  Reader::expect(depth <= kMaxDepth, "depth of a HODLR factor");
  if (in.integer(0, 1, "kind of a HODLR node") == 0) return Hodlr<T>::leaf(in.matrix<T>("HODLR leaf"));
  Hodlr<T> first = read_node<T>(in, depth + 1);
  Hodlr<T> a = Hodlr<T>::block_diagonal(std::move(first), read_node<T>(in, depth + 1));
  a.upper = read_block<T>(in, a.children[0].rows, a.children[1].cols);
  a.lower = read_block<T>(in, a.children[1].rows, a.children[0].cols);
  return a;
}

template <class T>
FactorPtr read_halves(Reader& in, Index size) {
  const Index below = in.integer(0, size, "split of a HODLR factor");
  typename HodlrFactor<T>::Halves halves;
  for (const int side : {0, 1}) {
    if (in.integer(0, 1, "half of a HODLR factor") == 0) continue;
    const Hodlr<T>& half = halves[side].emplace(read_node<T>(in, 0));
    Reader::expect(half.rows == size && half.cols == (side == 0 ? below : size - below), "size of a HODLR factor");
  }
  return std::make_shared<const HodlrFactor<T>>(size, below, std::move(halves));
}

}  // namespace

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

template <class T>
void HodlrFactor<T>::write(Writer& out) const {
  out.integer(kParts<T>);
  out.integer(below_);
  for (const auto& half : halves_) {
    out.integer(half ? 1 : 0);
    if (half) write_node(*half, out);
  }
}

FactorPtr read_hodlr_factor(Reader& in, Index size) {
  return in.integer(1, 2, "scalar type") == 1 ? read_halves<double>(in, size) : read_halves<Complex>(in, size);
}

template class HodlrFactor<double>;
template class HodlrFactor<Complex>;

}  // namespace sdc
