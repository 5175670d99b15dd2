#include "hodlr/reshape.h"

#include <array>

#include "dense/concatenate.h"
#include "dense/dense_eigen.h"

namespace sdc::hodlr {
namespace {

// The indices before `boundary`, and the others counted from it.
std::array<std::vector<Index>, 2> split_at(const std::vector<Index>& indices, Index boundary) {
  std::array<std::vector<Index>, 2> parts;
  for (const Index i : indices) parts[i < boundary ? 0 : 1].push_back(i < boundary ? i : i - boundary);
  return parts;
}

template <class T>
void collect_leaves(Hodlr<T>& a, std::vector<Hodlr<T>*>& leaves) {
  if (a.is_leaf()) leaves.push_back(&a);
  for (Hodlr<T>& child : a.children) collect_leaves(child, leaves);
}

// Takes the leaves' bases from `next` on, and turns the off-diagonal blocks to match.
template <class T>
Hodlr<T> rotate_couplings(Hodlr<T>& a, Matrix<T>*& next, int threads) {
  if (a.is_leaf()) return Hodlr<T>::leaf(std::move(*next++));
  Hodlr<T> first = rotate_couplings(a.children[0], next, threads);
  Hodlr<T> second = rotate_couplings(a.children[1], next, threads);
  a.upper.u = Ref<T>(first, Op::kAdjoint).times(a.upper.u, threads);
  a.upper.v = Ref<T>(second, Op::kAdjoint).times(a.upper.v, threads);
  return Hodlr<T>::block_diagonal(std::move(first), std::move(second));
}

}  // namespace

template <class T>
Hodlr<T> submatrix(Ref<T> a, const std::vector<Index>& rows, const std::vector<Index>& cols) {
  if (a.is_leaf()) return Hodlr<T>::leaf(select_rows<T>(select_columns<T>(a.to_dense(), cols), rows));
  const auto row_parts = split_at(rows, a.first_row(1));
  const auto col_parts = split_at(cols, a.first_col(1));
  auto part = Hodlr<T>::block_diagonal(submatrix(a.child(0), row_parts[0], col_parts[0]),
                                       submatrix(a.child(1), row_parts[1], col_parts[1]));
  for (const int side : {0, 1}) {
    const Term<T> block = a.off_diagonal(side);
    LowRank<T>& out = side == 0 ? part.upper : part.lower;
    out.u = select_rows<T>(block.u, row_parts[side]);
    out.v = select_rows<T>(block.v, col_parts[1 - side]);
  }
  return part;
}

template <class T>
void append_columns(Hodlr<T>& a, ConstView<T> extra, const Arithmetic& arithmetic) {
  a.cols += extra.cols;
  if (a.is_leaf()) {
    a.dense = side_by_side<T>(a.dense, extra);
    return;
  }
  const Index top = a.children[0].rows;
  const LowRank<T> wider{side_by_side<T>(a.upper.u, extra.row_range(0, top)),
                         block_diagonal<T>(a.upper.v, Matrix<T>::identity(extra.cols))};
  a.upper = recompress(wider, arithmetic);
  append_columns(a.children[1], extra.row_range(top, a.rows - top), arithmetic);
}

template <class T>
Hodlr<T> coarsen(Hodlr<T> a, Index leaf_size) {
  if (a.is_leaf()) return a;
  if (a.rows <= leaf_size) return Hodlr<T>::leaf(Ref<T>(a).to_dense(), true);
  for (Hodlr<T>& child : a.children) child = coarsen(std::move(child), leaf_size);
  for (Hodlr<T>& child : a.children) {
    if (child.rows == a.rows) return std::move(child);
  }
  return a;
}

template <class T>
void rotate_rows(const Hodlr<T>& d, Hodlr<T>& a, int threads) {
  if (a.is_leaf()) {
    a.dense = product<T>(d.dense, a.dense);
    return;
  }
  for (const int side : {0, 1}) {
    Matrix<T>& u = side == 0 ? a.upper.u : a.lower.u;
    u = Ref<T>(d.children[side]).times(u, threads);
    rotate_rows(d.children[side], a.children[side], threads);
  }
}

template <class T>
Hodlr<T> diagonalize_leaves(Hodlr<T>& a, const Arithmetic& arithmetic) {
  std::vector<Hodlr<T>*> leaves;
  collect_leaves(a, leaves);
  std::vector<Matrix<T>> bases(leaves.size());
  parallel_for(arithmetic.threads(), std::ssize(leaves), [&](Index i, int) {
    arithmetic.context->advance();
    Matrix<T>& block = leaves[i]->dense;
    bases[i] = block;
    std::vector<double> values(block.rows());
    eigh(bases[i].view(), values.data(), true);
    fill(block.view(), 0);
    for (Index k = 0; k < block.rows(); ++k) block(k, k) = values[k];
  });
  Matrix<T>* next = bases.data();
  return rotate_couplings(a, next, arithmetic.threads());
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define SDC_INSTANTIATE(T)                                                                   \
  template Hodlr<T> submatrix(Ref<T>, const std::vector<Index>&, const std::vector<Index>&); \
  template void append_columns(Hodlr<T>&, ConstView<T>, const Arithmetic&);                  \
  template Hodlr<T> coarsen(Hodlr<T>, Index);                                                \
  template void rotate_rows(const Hodlr<T>&, Hodlr<T>&, int);                                \
  template Hodlr<T> diagonalize_leaves(Hodlr<T>&, const Arithmetic&);
// NOLINTEND(bugprone-macro-parentheses)
SDC_INSTANTIATE(double)
SDC_INSTANTIATE(Complex)
#undef SDC_INSTANTIATE

}  // namespace sdc::hodlr
