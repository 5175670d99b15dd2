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
  multiply_side<T>({this, 1}, 0, x, y);
}

template <class T>
void multiply_side(std::span<const Generators<T>> sides, Index side, View<const T> x, View<T> y) {
  const Generators<T>& own = sides[side];
  const Generators<T>& other = other_side(sides, side);
  const auto part_of_x = [&](Index i) { return x.row_range(other.tree()[i].begin, other.tree()[i].size); };
  const Index count = own.tree().node_count();
  // Upwards: U^H x for each node. Downwards: what the rest of the matrix adds to its rows, in its basis.
  std::vector<Matrix<T>> sent(count);
  std::vector<Matrix<T>> received(count);
  for (Index i = count - 1; i > 0; --i) {
    const TreeNode& at = other.tree()[i];
    if (at.is_leaf()) {
      sent[i] = product<T>(other[i].u, Op::kAdjoint, part_of_x(i), Op::kNone);
    } else {
      sent[i] = product<T>(other[at.left].r, Op::kAdjoint, sent[at.left], Op::kNone);
      gemm<T>(1, other[at.right].r, Op::kAdjoint, sent[at.right], Op::kNone, 1, sent[i].view());
    }
  }
  for (Index i = 0; i < count; ++i) {
    const TreeNode& at = own.tree()[i];
    if (at.is_leaf()) {
      const View<T> rows = y.row_range(at.begin, at.size);
      gemm<T>(1, sides[0][i].d, side == 0 ? Op::kNone : Op::kAdjoint, part_of_x(i), Op::kNone, 0, rows);
      if (i > 0) gemm<T>(1, own[i].u, Op::kNone, received[i], Op::kNone, 1, rows);
    } else {
      received[at.left] = product<T>(own[i].b, sent[at.right]);
      received[at.right] = product<T>(other[i].b, Op::kAdjoint, sent[at.left], Op::kNone);
      for (const Index child : {at.left, at.right}) {
        if (i > 0) gemm<T>(1, own[child].r, Op::kNone, received[i], Op::kNone, 1, received[child].view());
        sent[child] = {};
      }
    }
    received[i] = {};
  }
}

template <class T>
std::array<Matrix<T>, 2> expand(const Hss<T>& a, const Hss<T>& other, Index node, View<T> block) {
  const Tree& tree = a.tree();
  const std::array<const Hss<T>*, 2> sides{&a, &other};
  // The other side's bases are those at this place.
  const Index last = &a == &other ? 0 : 1;
  // Breadth first, so a node's children stand side by side after it.
  std::vector<Index> subtree{node};
  std::vector<Index> first_child;
  for (Index k = 0; k < std::ssize(subtree); ++k) {
    const TreeNode& at = tree[subtree[k]];
    first_child.push_back(std::ssize(subtree));
    if (!at.is_leaf()) subtree.insert(subtree.end(), {at.left, at.right});
  }
  const auto part = [&](Index row_node, Index col_node) {
    const TreeNode& cols = other.tree()[col_node];
    return block.block(tree[row_node].begin - tree[node].begin, cols.begin - other.tree()[node].begin,
                       tree[row_node].size, cols.size);
  };
  std::vector<std::array<Matrix<T>, 2>> bases(subtree.size());
  for (Index k = std::ssize(subtree) - 1; k >= 0; --k) {
    const Index i = subtree[k];
    const TreeNode& at = tree[i];
    if (at.is_leaf()) {
      copy(a.diagonal(i).view(), part(i, i));
      for (Index s = 0; s <= last; ++s)
        bases[k][s] = i == 0 ? Matrix<T>(sides[s]->tree().order(), 0) : sides[s]->basis(i);
      continue;
    }
    const std::array<Matrix<T>, 2> left = std::move(bases[first_child[k]]);
    const std::array<Matrix<T>, 2> right = std::move(bases[first_child[k] + 1]);
    gemm<T>(1, product<T>(left[0], a.coupling(i)), Op::kNone, right[last], Op::kAdjoint, 0, part(at.left, at.right));
    if (last == 0) {
      copy_adjoint<T>(part(at.left, at.right), part(at.right, at.left));
    } else {
      gemm<T>(1, right[0], Op::kNone, product<T>(left[1], other.coupling(i)), Op::kAdjoint, 0, part(at.right, at.left));
    }
    for (Index s = 0; s <= last; ++s) {
      const Index split = left[s].rows();
      bases[k][s] = Matrix<T>::uninitialized(split + right[s].rows(), sides[s]->rank(i));
      const View<T> basis = bases[k][s].view();
      gemm<T>(1, left[s], Op::kNone, sides[s]->transfer(at.left), Op::kNone, 0, basis.row_range(0, split));
      gemm<T>(1, right[s], Op::kNone, sides[s]->transfer(at.right), Op::kNone, 0,
              basis.row_range(split, right[s].rows()));
    }
  }
  return std::move(bases[0]);
}

template class Generators<double>;
template class Generators<Complex>;
template void multiply_side(std::span<const Generators<double>>, Index, View<const double>, View<double>);
template void multiply_side(std::span<const Generators<Complex>>, Index, View<const Complex>, View<Complex>);
template std::array<Matrix<double>, 2> expand(const Hss<double>&, const Hss<double>&, Index, View<double>);
template std::array<Matrix<Complex>, 2> expand(const Hss<Complex>&, const Hss<Complex>&, Index, View<Complex>);

}  // namespace sdc
