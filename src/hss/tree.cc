#include "hss/tree.h"

namespace sdc {

Tree Tree::balanced(Index n, Index leaf_size) {
  Tree tree(n);
  Index most_nodes = 2;
  for (Index size = n; size > leaf_size; size = ceil_div(size, 2)) most_nodes *= 2;
  tree.nodes_.reserve(most_nodes);
  for (Index node = 0; node < tree.node_count(); ++node) {
    if (tree[node].size > leaf_size) tree.split(node, tree[node].size / 2);
  }
  return tree;
}

void Tree::split(Index node, Index left_size) {
  const TreeNode parent = nodes_[node];
  nodes_.push_back({parent.begin, left_size, -1, -1, node});
  nodes_.push_back({parent.begin + left_size, parent.size - left_size, -1, -1, node});
  nodes_[node].left = node_count() - 2;
  nodes_[node].right = node_count() - 1;
}

Index Tree::leaf_with(Index row) const {
  Index node = 0;
  while (!nodes_[node].is_leaf()) node = row < nodes_[nodes_[node].left].end() ? nodes_[node].left : nodes_[node].right;
  return node;
}

std::vector<std::vector<Index>> Tree::levels() const {
  std::vector<std::vector<Index>> levels;
  for (std::vector<Index> level{0}; !level.empty();) {
    std::vector<Index> below;
    for (const Index node : level) {
      if (!nodes_[node].is_leaf()) below.insert(below.end(), {nodes_[node].left, nodes_[node].right});
    }
    levels.push_back(std::move(level));
    level = std::move(below);
  }
  return levels;
}

}  // namespace sdc
