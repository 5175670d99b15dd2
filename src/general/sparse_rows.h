// A band or any other sparse matrix, by rows. Its generators are exact, and are made when asked for:
//
//   side 0   the node's rows, on the columns outside it that they touch
//   side 1   a selection of the node's columns that rows outside it touch
//
// so that couplings and transfers only match up columns. A hub, a row with very many entries, would put them all into
// those lists. It has one vector of its own on each side of every node instead.
#pragma once

#include "general/general_form.h"
#include "matrix/sparse/graph.h"

namespace sdc {

// No entry is zero. The neighbours of a row in `pattern` are its columns, ascending.
template <class T>
struct RowEntries {
  Index cols = 0;
  Graph pattern;
  Buffer<T> values;

  Index rows() const { return pattern.size(); }
  void add(Index col, T value) {
    if (value == T{}) return;
    pattern.targets.push_back(static_cast<Slot>(col));
    values.push_back(value);
  }
  void end_row() { pattern.starts.push_back(std::ssize(values)); }
  // Calls f(j, A(i, j)).
  template <class F>
  void for_row(Index i, const F& f) const {
    for (Index k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) f(Index{pattern.targets[k]}, values[k]);
  }
};

template <class T>
class SparseRows final : public TreeForm<T> {
 public:
  // In the tree, row i comes just after column anchors[i], which ascend. The hubs ascend too.
  SparseRows(RowEntries<T> entries, std::span<const Slot> anchors, Order hubs, Index leaf_size);

  // At most |A|_2: the longest row or column.
  double longest_line() const;

  Index rank() const override { return rank_; }
  Index bytes() const override;
  void multiply(Index side, View<const T> x, View<T> y) const override;
  BlockRows<T> to_block_rows(int threads) const override;
  bool is_bidiagonal() const override;
  Buffer<double> bidiagonal_chain() const override;
  std::optional<Index> gram_width(Index side) const override { return gram_widths_[side]; }
  Matrix<T> gram_band(Index side) const override;

  const Tree& tree(Index side) const override { return trees_[side]; }
  Index basis_rank(Index side, Index node) const override {
    return node == 0 ? 0 : std::ssize(listed(side, node)) + std::ssize(hubs_);
  }
  Matrix<T> transfer(Index side, Index node) const override { return matches(side, node, side, tree(0)[node].parent); }
  Matrix<T> coupling(Index side, Index parent) const override {
    return matches(side, tree(0)[parent].left, 1 - side, tree(0)[parent].right);
  }
  std::array<Matrix<T>, 2> expand(Index node, View<T> block) const override;

 private:
  // The columns in a node's basis, ascending.
  std::span<const Slot> listed(Index side, Index node) const {
    const Index k = 2 * (tree(0).node_count() - 1 - node) + side;
    return {listed_.data() + list_starts_[k], listed_.data() + list_starts_[k + 1]};
  }
  bool is_hub(Index row) const { return std::ranges::binary_search(hubs_, row); }
  void list_columns();
  // Has a 1 where two bases have the same column or hub.
  Matrix<T> matches(Index row_side, Index row_node, Index col_side, Index col_node) const;

  RowEntries<T> entries_;
  Order hubs_;
  std::array<Tree, 2> trees_;
  // The lists of both sides, from the last node to the first.
  Buffer<Slot> listed_;
  Buffer<Index> list_starts_{0};
  Index rank_ = 0;
  std::array<Index, 2> gram_widths_{};
};

}  // namespace sdc
