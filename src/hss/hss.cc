#include "hss/hss.h"

#include "dense/blas.h"

namespace sdc {

template <class T>
void Generators<T>::scale_rows_and_columns(const std::vector<double>& scales) {
  for (Index i = 0; i < tree_.node_count(); ++i) {
    if (!tree_[i].is_leaf()) continue;
    Node& leaf = nodes_[i];
    const double* own = scales.data() + tree_[i].begin;
    for (Index row = 0; row < tree_[i].size; ++row) {
      for (Index j = 0; j < leaf.d.cols(); ++j) leaf.d(row, j) *= own[row] * own[j];
      for (Index j = 0; j < leaf.u.cols(); ++j) leaf.u(row, j) *= own[row];
    }
  }
}

template <class T>
Index Generators<T>::max_rank() const {
  Index rank = 0;
  for (const Node& node : nodes_) rank = std::max(rank, node.rank);
  return rank;
}

template <class T>
Index Generators<T>::bytes() const {
  Index bytes = tree_.bytes() + bytes_of(nodes_);
  for (const Node& node : nodes_) bytes += node.d.bytes() + node.u.bytes() + node.r.bytes() + node.b.bytes();
  return bytes;
}

template <class T>
void Generators<T>::multiply(View<const T> x, View<T> y) const {
  const Index count = tree_.node_count();
  // Upwards: U^H x for each node. Downwards: what the rest of the matrix adds to its rows, in its basis.
  std::vector<Matrix<T>> sent(count);
  std::vector<Matrix<T>> received(count);
  for (Index i = count - 1; i > 0; --i) {
    const TreeNode& at = tree_[i];
    if (at.is_leaf()) {
      sent[i] = product<T>(nodes_[i].u, Op::kAdjoint, x.row_range(at.begin, at.size), Op::kNone);
    } else {
      sent[i] = product<T>(nodes_[at.left].r, Op::kAdjoint, sent[at.left], Op::kNone);
      gemm<T>(1, nodes_[at.right].r, Op::kAdjoint, sent[at.right], Op::kNone, 1, sent[i].view());
    }
  }
  for (Index i = 0; i < count; ++i) {
    const TreeNode& at = tree_[i];
    if (at.is_leaf()) {
      const View<T> rows = y.row_range(at.begin, at.size);
      gemm<T>(1, nodes_[i].d, Op::kNone, x.row_range(at.begin, at.size), Op::kNone, 0, rows);
      if (i > 0) gemm<T>(1, nodes_[i].u, Op::kNone, received[i], Op::kNone, 1, rows);
    } else {
      received[at.left] = product<T>(nodes_[i].b, sent[at.right]);
      received[at.right] = product<T>(nodes_[i].b, Op::kAdjoint, sent[at.left], Op::kNone);
      for (const Index child : {at.left, at.right}) {
        if (i > 0) gemm<T>(1, nodes_[child].r, Op::kNone, received[i], Op::kNone, 1, received[child].view());
        sent[child] = {};
      }
    }
    received[i] = {};
  }
}

template <class T>
Matrix<T> expand(const Hss<T>& a, Index node, View<T> block) {
  const Tree& tree = a.tree();
  // Breadth first, so a node's children stand side by side after it.
  std::vector<Index> subtree{node};
  std::vector<Index> first_child;
  for (Index k = 0; k < std::ssize(subtree); ++k) {
    const TreeNode& at = tree[subtree[k]];
    first_child.push_back(std::ssize(subtree));
    if (!at.is_leaf()) subtree.insert(subtree.end(), {at.left, at.right});
  }
  std::vector<Matrix<T>> bases(subtree.size());
  for (Index k = std::ssize(subtree) - 1; k >= 0; --k) {
    const Index i = subtree[k];
    const TreeNode& at = tree[i];
    const Index offset = at.begin - tree[node].begin;
    const View<T> own = block.block(offset, offset, at.size, at.size);
    if (at.is_leaf()) {
      copy(a.diagonal(i).view(), own);
      bases[k] = i == 0 ? Matrix<T>(at.size, 0) : a.basis(i);
      continue;
    }
    const Matrix<T> left = std::move(bases[first_child[k]]);
    const Matrix<T> right = std::move(bases[first_child[k] + 1]);
    const Index split = left.rows();
    const View<T> upper = own.block(0, split, split, right.rows());
    gemm<T>(1, product<T>(left, a.coupling(i)), Op::kNone, right, Op::kAdjoint, 0, upper);
    for (Index c = 0; c < upper.cols; ++c) {
      for (Index r = 0; r < split; ++r) own(split + c, r) = conjugate(upper(r, c));
    }
    bases[k] = Matrix<T>::uninitialized(at.size, a.rank(i));
    gemm<T>(1, left, Op::kNone, a.transfer(at.left), Op::kNone, 0, bases[k].view().row_range(0, split));
    gemm<T>(1, right, Op::kNone, a.transfer(at.right), Op::kNone, 0, bases[k].view().row_range(split, right.rows()));
  }
  return std::move(bases[0]);
}

template class Generators<double>;
template class Generators<Complex>;
template Matrix<double> expand(const Hss<double>&, Index, View<double>);
template Matrix<Complex> expand(const Hss<Complex>&, Index, View<Complex>);

}  // namespace sdc
