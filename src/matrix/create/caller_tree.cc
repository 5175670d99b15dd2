#include "matrix/create/caller_tree.h"

#include "dense/hermitian_part.h"
#include "runtime/error.h"

namespace sdc {
namespace {

void check_node(Index i, Index nodes, const Index* left, const Index* right, const Index* size) {
  if (size[i] < (nodes == 1 ? 0 : 1) || size[i] > kMaxOrder) {
    fail(SDC_ERR_ARGUMENT, "size[", i, "] is ", size[i], "; node ", i, " must have from 1 to ", kMaxOrder, " rows");
  }
  if (left[i] == -1 && right[i] == -1) return;
  if (std::min(left[i], right[i]) < 0 || std::max(left[i], right[i]) >= nodes) {
    fail(SDC_ERR_ARGUMENT, "left[", i, "] is ", left[i], " and right[", i, "] is ", right[i], "; the children of node ",
         i, " must both be -1 or both be from 0 to ", nodes - 1);
  }
}

// Sizes fall strictly from a parent to its children, so there is no cycle and some node has no parent.
Index find_root(Index nodes, const Index* left, const Index* right, const Index* size) {
  for (Index i = 0; i < nodes; ++i) check_node(i, nodes, left, right, size);
  std::vector<Index> parents(nodes, -1);
  for (Index i = 0; i < nodes; ++i) {
    if (left[i] < 0) continue;
    for (const Index child : {left[i], right[i]}) {
      if (parents[child] >= 0) {
        fail(SDC_ERR_ARGUMENT, "node ", child, " is a child twice, of node ", parents[child], " and of node ", i);
      }
      parents[child] = i;
    }
    if (size[i] != size[left[i]] + size[right[i]]) {
      fail(SDC_ERR_ARGUMENT, "size[", i, "] is ", size[i], ", but the children of node ", i, " have ", size[left[i]],
           " and ", size[right[i]], " rows");
    }
  }
  const auto root = std::find(parents.begin(), parents.end(), -1);
  if (const auto other = std::find(root + 1, parents.end(), -1); other != parents.end()) {
    fail(SDC_ERR_ARGUMENT, "neither node ", root - parents.begin(), " nor node ", other - parents.begin(),
         " has a parent; a tree has one root");
  }
  return root - parents.begin();
}

}  // namespace

CallerTree::CallerTree(Index nodes, const Index* left, const Index* right, const Index* size) {
  if (nodes == 0) return;
  numbers_[0] = find_root(nodes, left, right, size);
  tree_ = Tree(size[numbers_[0]]);
  for (Index node = 0; node < tree_.node_count(); ++node) {
    const Index i = numbers_[node];
    if (left[i] < 0) continue;
    tree_.split(node, size[left[i]]);
    numbers_.insert(numbers_.end(), {left[i], right[i]});
  }
}

Index CallerTree::rank(const Index* ranks, Index node) const {
  const Index i = numbers_[node];
  if (ranks == nullptr) fail(SDC_ERR_ARGUMENT, "rank is NULL");
  if (ranks[i] < 0 || ranks[i] > kMaxOrder) {
    fail(SDC_ERR_ARGUMENT, "rank[", i, "] is ", ranks[i], "; the rank of node ", i, " must be from 0 to ", kMaxOrder);
  }
  return ranks[i];
}

template <class T>
View<const T> CallerTree::block(BlockArray array, Index node, Index rows, Index cols) const {
  if (rows == 0 || cols == 0) return {nullptr, rows, cols, std::max<Index>(rows, 1)};
  const Index k = numbers_[node];
  if (array.blocks == nullptr || array.blocks[k] == nullptr) {
    fail(SDC_ERR_ARGUMENT, array.name, array.blocks == nullptr ? "" : text("[", k, "]"), " is NULL, but node ", k,
         " needs a ", rows, "-by-", cols, " block");
  }
  const View<const T> a{static_cast<const T*>(array.blocks[k]), rows, cols, rows};
  const T* bad = std::find_if(a.data, a.data + rows * cols, [](T x) { return !is_finite(x); });
  if (const Index at = bad - a.data; at < rows * cols) {
    fail(SDC_ERR_NOT_FINITE, array.name, "[", k, "](", at % rows, ", ", at / rows, ") is NaN or infinite");
  }
  return a;
}

template <class T>
double CallerTree::largest_diagonal_entry(BlockArray d) const {
  double largest = 0;
  for (Index i = 0; i < tree_.node_count(); ++i) {
    if (tree_[i].is_leaf()) largest = std::max(largest, largest_entry<T>(block<T>(d, i, tree_[i].size, tree_[i].size)));
  }
  return largest;
}

template <class T>
Matrix<T> CallerTree::diagonal_block(BlockArray d, Index leaf, int exponent) const {
  Matrix<T> a(block<T>(d, leaf, tree_[leaf].size, tree_[leaf].size));
  scale_by_power_of_two(a.view(), -exponent);
  const double tolerance = 2 * symmetry_tolerance(tree_.order());
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = j; i < a.rows(); ++i) {
      if (largest_part(a(i, j) - conjugate(a(j, i))) <= tolerance) continue;
      const std::string name = text(d.name, "[", numbers_[leaf], "]");
      fail(SDC_ERR_NOT_SYMMETRIC, name, "(", i, ", ", j, ") is not the conjugate of ", name, "(", j, ", ", i, ")");
    }
  }
  keep_hermitian_part(a.view());
  return a;
}

int matrix_exponent(double log) {
  if (log > 2000) fail(SDC_ERR_NOT_FINITE, "the blocks multiply out to entries near 2^", log, ", which overflow");
  return log > -2000 ? static_cast<int>(log) : 0;
}

template View<const double> CallerTree::block(BlockArray, Index, Index, Index) const;
template View<const Complex> CallerTree::block(BlockArray, Index, Index, Index) const;
template double CallerTree::largest_diagonal_entry<double>(BlockArray) const;
template double CallerTree::largest_diagonal_entry<Complex>(BlockArray) const;
template Matrix<double> CallerTree::diagonal_block(BlockArray, Index, int) const;
template Matrix<Complex> CallerTree::diagonal_block(BlockArray, Index, int) const;

}  // namespace sdc
