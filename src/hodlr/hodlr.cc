#include "hodlr/hodlr.h"

#include "dense/hermitian_part.h"

namespace sdc::hodlr {
namespace {

constexpr Index kThreadedEntries = Index{1} << 12;

// The blocks of a matrix in two flat lists. `above` chains the off-diagonal blocks that share a block's rows.
template <class T>
struct Layout {
  template <class Content>
  struct Placed {
    Content content;
    Index row, col, above;
  };
  std::vector<Placed<Term<T>>> blocks;
  std::vector<Placed<Ref<T>>> leaves;

  explicit Layout(Ref<T> a) { add(a, 0, 0, -1); }

  void add(Ref<T> a, Index row, Index col, Index above) {
    if (a.is_leaf()) {
      leaves.push_back({a, row, col, above});
      return;
    }
    for (const int side : {0, 1}) {
      const Term<T> block = a.off_diagonal(side);
      const bool zero = block.u.empty() || block.v.empty();
      if (!zero) blocks.push_back({block, row + a.first_row(side), col + a.first_col(1 - side), above});
      add(a.child(side), row + a.first_row(side), col + a.first_col(side), zero ? above : std::ssize(blocks) - 1);
    }
  }
};

}  // namespace

template <class T>
Hodlr<T> Hodlr<T>::leaf(Matrix<T> entries, bool hermitian) {
  if (hermitian) keep_hermitian_part(entries.view());
  flush_tiny(entries.view());
  return {entries.rows(), entries.cols(), hermitian, std::move(entries), {}, {}, {}};
}

template <class T>
Hodlr<T> Hodlr<T>::block_diagonal(Hodlr first, Hodlr second) {
  Hodlr a{first.rows + second.rows, first.cols + second.cols, first.hermitian && second.hermitian, {}, {}, {}, {}};
  a.upper = LowRank<T>::zero(first.rows, second.cols);
  if (!a.hermitian) a.lower = LowRank<T>::zero(second.rows, first.cols);
  a.children.reserve(2);
  a.children.push_back(std::move(first));
  a.children.push_back(std::move(second));
  return a;
}

template <class T>
Index Hodlr<T>::rank() const {
  return is_leaf() ? 0 : std::max({upper.rank(), lower.rank(), children[0].rank(), children[1].rank()});
}

template <class T>
Index Hodlr<T>::bytes() const {
  Index total = Index{sizeof(*this)} + dense.bytes();
  for (const LowRank<T>* block : {&upper, &lower}) total += block->u.bytes() + block->v.bytes();
  for (const Hodlr& child : children) total += child.bytes();
  return total;
}

template <class T>
std::vector<double> Hodlr<T>::diagonal() const {
  std::vector<double> entries;
  entries.reserve(rows);
  const Layout<T> layout(*this);
  for (const auto& leaf : layout.leaves) {
    for (Index i = 0; i < leaf.content.rows(); ++i) entries.push_back(std::real(leaf.content.stored()(i, i)));
  }
  return entries;
}

template <class T>
void Hodlr<T>::scale_and_shift(double factor, double shift) {
  for (Matrix<T>* part : {&dense, &upper.v, &lower.v}) scale(part->view(), factor);
  for (Index i = 0; i < dense.rows(); ++i) dense(i, i) += shift;
  for (Hodlr& child : children) child.scale_and_shift(factor, shift);
}

template <class T>
Term<T> Ref<T>::off_diagonal(int side) const {
  if (a_->hermitian) return side == 0 ? a_->upper.term() : a_->upper.term().adjoint();
  if (op_ == Op::kNone) return (side == 0 ? a_->upper : a_->lower).term();
  return (side == 0 ? a_->lower : a_->upper).term().adjoint();
}

template <class T>
Matrix<T> Ref<T>::times(View<const T> x, int threads) const {
  auto y = Matrix<T>::uninitialized(rows(), x.cols);
  if (y.empty()) return y;
  if (rows() * x.cols < kThreadedEntries) threads = 1;
  const Layout<T> layout(*this);
  std::vector<Matrix<T>> sent(layout.blocks.size());
  parallel_for(threads, std::ssize(sent), [&](Index i, int) {
    const View<const T> v = layout.blocks[i].content.v;
    sent[i] = product<T>(v, Op::kAdjoint, x.row_range(layout.blocks[i].col, v.rows), Op::kNone);
  });
  parallel_for(threads, std::ssize(layout.leaves), [&](Index i, int) {
    const auto& [leaf, row, col, above] = layout.leaves[i];
    const View<T> out = y.view().row_range(row, leaf.rows());
    gemm<T>(1, leaf.stored(), leaf.op(), x.row_range(col, leaf.cols()), Op::kNone, 0, out);
    for (Index k = above; k >= 0; k = layout.blocks[k].above) {
      const auto& block = layout.blocks[k];
      gemm<T>(1, block.content.u.row_range(row - block.row, out.rows), Op::kNone, sent[k], Op::kNone, 1, out);
    }
  });
  return y;
}

template <class T>
Matrix<T> Ref<T>::to_dense() const {
  Matrix<T> a(rows(), cols());
  const Layout<T> layout(*this);
  for (const auto& [block, row, col, above] : layout.blocks) {
    gemm<T>(1, block.u, Op::kNone, block.v, Op::kAdjoint, 0, a.view().block(row, col, block.u.rows, block.v.rows));
  }
  for (const auto& [leaf, row, col, above] : layout.leaves) {
    add_scaled<T>(1, leaf.stored(), leaf.op(), a.view().block(row, col, leaf.rows(), leaf.cols()));
  }
  return a;
}

template struct Hodlr<double>;
template struct Hodlr<Complex>;
template class Ref<double>;
template class Ref<Complex>;

}  // namespace sdc::hodlr
