#include "matrix/sparse/sparse_form.h"

#include "hss/plus_low_rank.h"
#include "hss/recompress.h"
#include "runtime/error.h"

namespace sdc {
namespace {

// The matrix without the off-diagonal entries of its hubs. A node's basis selects its rows that have an entry
// outside it, so the generators are exact.
template <class T>
class SelectionHss final : public Hss<T> {
 public:
  SelectionHss(const SparseEntries<T>& a, const Order& hubs, Index leaf_size)
      : a_(a), is_hub_(a.graph.size()), tree_(Tree::balanced(a.graph.size(), leaf_size)), rows_(tree_.node_count()) {
    for (const Slot hub : hubs) is_hub_[hub] = true;
    for (Index i = tree_.node_count() - 1; i > 0; --i) {
      const TreeNode& at = tree_[i];
      const auto offer = [&](Index row) {
        bool reaches_out = false;
        for_column(row, [&](Index other, T) { reaches_out |= other < at.begin || other >= at.end(); });
        if (reaches_out) rows_[i].push_back(static_cast<Slot>(row));
      };
      if (at.is_leaf()) {
        for (Index row = at.begin; row < at.end(); ++row) offer(row);
      } else {
        for (const Index child : {at.left, at.right}) std::for_each(rows_[child].begin(), rows_[child].end(), offer);
      }
    }
  }

  const Tree& tree() const override { return tree_; }
  Index rank(Index node) const override { return std::ssize(rows_[node]); }

  Matrix<T> diagonal(Index leaf) const override {
    const TreeNode& at = tree_[leaf];
    Matrix<T> d(at.size, at.size);
    for (Index j = 0; j < at.size; ++j) {
      d(j, j) = a_.diagonal[at.begin + j];
      for_column(at.begin + j, [&](Index row, T value) {
        if (at.begin <= row && row < at.end()) d(row - at.begin, j) = value;
      });
    }
    return d;
  }
  Matrix<T> basis(Index leaf) const override {
    Matrix<T> u(tree_[leaf].size, rank(leaf));
    for (Index j = 0; j < u.cols(); ++j) u(rows_[leaf][j] - tree_[leaf].begin, j) = 1;
    return u;
  }
  Matrix<T> transfer(Index node) const override {
    const Index parent = tree_[node].parent;
    Matrix<T> r(rank(node), rank(parent));
    for (Index j = 0; j < r.cols(); ++j) put(node, rows_[parent][j], j, 1, r);
    return r;
  }
  Matrix<T> coupling(Index parent) const override {
    const TreeNode& at = tree_[parent];
    Matrix<T> b(rank(at.left), rank(at.right));
    for (Index j = 0; j < b.cols(); ++j) {
      for_column(rows_[at.right][j], [&](Index row, T value) { put(at.left, row, j, value, b); });
    }
    return b;
  }

 private:
  template <class F>
  void for_column(Index j, const F& f) const {
    if (is_hub_[j]) return;
    a_.for_column(j, [&](Index i, T value) {
      if (!is_hub_[i]) f(i, value);
    });
  }

  // Sets the entry in column j of a block whose rows are those that the node selects, if `row` is among them.
  void put(Index node, Index row, Index j, T value, Matrix<T>& block) const {
    const auto found = std::lower_bound(rows_[node].begin(), rows_[node].end(), row);
    if (found != rows_[node].end() && *found == row) block(found - rows_[node].begin(), j) = value;
  }

  const SparseEntries<T>& a_;
  std::vector<bool> is_hub_;
  Tree tree_;
  std::vector<Order> rows_;
};

// The hubs' entries are C E^H + E C^H, where E selects the hubs and C holds their columns.
template <class T>
Generators<T> with_hubs(const Hss<T>& rest, const SparseEntries<T>& a, const Order& hubs, Context& context) {
  const Index n = a.graph.size();
  const Index count = std::ssize(hubs);
  context.require_memory(4 * static_cast<double>(n) * static_cast<double>(count) * sizeof(T), "the dense rows");
  Matrix<T> z(n, 2 * count);
  Matrix<T> s(2 * count, 2 * count);
  for (Index k = 0; k < count; ++k) {
    a.for_column(hubs[k], [&](Index i, T value) { z(i, k) = value; });
    for (const Slot hub : hubs) z(hub, k) *= 0.5;
    z(hubs[k], count + k) = 1;
    s(k, count + k) = s(count + k, k) = 1;
  }
  Generators<T> sum = plus_low_rank(rest, z, s, context);
  recompress_to_tol(sum, context);
  return sum;
}

}  // namespace

template <class T>
Index SparseForm<T>::bytes() const {
  return bytes_of(entries_.diagonal) + bytes_of(entries_.graph.starts) + bytes_of(entries_.graph.targets) +
         bytes_of(entries_.values) + bytes_of(hubs_);
}

template <class T>
void SparseForm<T>::multiply(View<const T> x, View<T> y) const {
  for (Index c = 0; c < x.cols; ++c) {
    for (Index j = 0; j < order(); ++j) {
      T sum = entries_.diagonal[j] * x(j, c);
      entries_.for_column(j, [&](Index i, T value) { sum += conjugate(value) * x(i, c); });
      y(j, c) = sum;
    }
  }
}

template <class T>
void SparseForm<T>::to_dense(View<T> a) const {
  fill(a, 0);
  for (Index j = 0; j < order(); ++j) {
    a(j, j) = entries_.diagonal[j];
    entries_.for_column(j, [&](Index i, T value) { a(i, j) = value; });
  }
}

template <class T>
std::shared_ptr<const Hss<T>> SparseForm<T>::as_hss(Index leaf_size, Context& context) const {
  auto rest = std::make_shared<const SelectionHss<T>>(entries_, hubs_, leaf_size);
  double widest = 0;
  for (Index i = 0; i < rest->tree().node_count(); ++i) widest = std::max(widest, static_cast<double>(rest->rank(i)));
  context.require_memory(widest * widest * sizeof(T), text("a sparse matrix of off-diagonal rank ", rank_));
  if (hubs_.empty()) return rest;
  return std::make_shared<const Generators<T>>(with_hubs(*rest, entries_, hubs_, context));
}

template <class T>
void SparseForm<T>::for_each_entry(FunctionRef<Index, Index, T> visit) const {
  for (Index j = 0; j < order(); ++j) {
    visit(j, j, entries_.diagonal[j]);
    entries_.for_column(j, [&](Index i, T entry) {
      if (i > j) visit(i, j, entry);
    });
  }
}

template <class T>
Index SparseForm<T>::largest_coupled_block() const {
  return largest_block_of(order(), [&](Index j) {
    const std::span<const Slot> rows = entries_.graph.neighbours(j);
    return rows.empty() ? j : Index{std::ranges::max(rows)};
  });
}

template <class T>
std::vector<Matrix<T>> SparseForm<T>::sample_blocks() const {
  const Index rows = sample_rows(order(), rank());
  const Index first = order() / 2;
  Matrix<T> block(rows, rows);
  for (Index j = 0; j < rows; ++j) {
    block(j, j) = entries_.diagonal[first + j];
    entries_.for_column(first + j, [&](Index i, T entry) {
      if (first <= i && i < first + rows) block(i - first, j) = entry;
    });
  }
  return {std::move(block)};
}

template class SparseForm<double>;
template class SparseForm<Complex>;

}  // namespace sdc
