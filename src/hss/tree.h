// A binary partition of the rows 0 .. n-1.
#pragma once

#include <array>

#include "runtime/types.h"

namespace sdc {

struct TreeNode {
  Index begin = 0;
  Index size = 0;
  Index left = -1;
  Index right = -1;
  Index parent = -1;

  Index end() const { return begin + size; }
  bool is_leaf() const { return left < 0; }
};

// Node 0 is the root, and a parent comes before its children. A tree may be as deep as it has leaves, so walk it
// by node number or by level, not by recursion.
class Tree {
 public:
  // One leaf.
  explicit Tree(Index n) : nodes_{TreeNode{0, n}} {}
  // Halves every node larger than leaf_size.
  static Tree balanced(Index n, Index leaf_size);

  // Gives a leaf two children, the left one with left_size rows.
  void split(Index node, Index left_size);

  Index order() const { return nodes_[0].size; }
  Index node_count() const { return std::ssize(nodes_); }
  const TreeNode& operator[](Index node) const { return nodes_[node]; }
  Index leaf_with(Index row) const;
  // The nodes at each depth, from the root down.
  std::vector<std::vector<Index>> levels() const;
  Index bytes() const { return bytes_of(nodes_); }

 private:
  Buffer<TreeNode> nodes_;
};

// Trees of one shape over the rows and the columns of a matrix, whose leaves have at most 2 leaf_size of both together.
// split(rows, columns) gives the two sizes of a node's left child, and leaves something to each child.
template <class Split>
std::array<Tree, 2> paired_trees(Index rows, Index cols, Index leaf_size, const Split& split) {
  std::array<Tree, 2> trees{Tree(rows), Tree(cols)};
  for (Index node = 0; node < trees[0].node_count(); ++node) {
    if (ceil_div(trees[0][node].size + trees[1][node].size, 2) <= leaf_size) continue;
    const auto [left_rows, left_cols] = split(trees[0][node], trees[1][node]);
    trees[0].split(node, left_rows);
    trees[1].split(node, left_cols);
  }
  return trees;
}

}  // namespace sdc
