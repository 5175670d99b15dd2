// A sparse matrix. It keeps only its entries, so it is cheap to make whatever its rank; generators are made on demand.
#pragma once

#include "matrix/form.h"
#include "matrix/sparse/graph.h"

namespace sdc {

template <class T>
struct SparseEntries {
  std::vector<double> diagonal;
  Graph graph;
  // A(graph.targets[k], j), for k among the edges of j.
  Buffer<T> values;

  // Calls f(i, A(i, j)) for the entries of column j off the diagonal.
  template <class F>
  void for_column(Index j, const F& f) const {
    for (Index k = graph.starts[j]; k < graph.starts[j + 1]; ++k) f(Index{graph.targets[k]}, values[k]);
  }
};

template <class T>
class SparseForm final : public Form<T> {
 public:
  // The next three are those of a SparseLayout, with rows numbered as in `entries`.
  SparseForm(SparseEntries<T> entries, Order hubs, Index rank, std::vector<Index> level_ranks, Index leaf_size)
      : entries_(std::move(entries)),
        hubs_(std::move(hubs)),
        rank_(rank),
        level_ranks_(std::move(level_ranks)),
        leaf_size_(leaf_size) {}

  const SparseEntries<T>& entries() const { return entries_; }
  Index order() const override { return entries_.graph.size(); }
  Index rank() const override { return rank_; }
  Index levels() const override { return balanced_levels(order(), leaf_size_); }
  Index bytes() const override;
  void multiply(View<const T> x, View<T> y) const override;
  void to_dense(View<T> a) const override;
  std::shared_ptr<const Hss<T>> as_hss(Index leaf_size, Context& context) const override;
  bool is_sparse() const override { return true; }
  void for_each_entry(FunctionRef<Index, Index, T> visit) const override;
  Outline outline(const Options& options) const override { return balanced_outline(order(), level_ranks_, 1, options); }
  Index largest_coupled_block() const override;
  std::vector<Matrix<T>> sample_blocks() const override;

 private:
  SparseEntries<T> entries_;
  Order hubs_;
  Index rank_;
  std::vector<Index> level_ranks_;
  Index leaf_size_;
};

}  // namespace sdc
