#include "matrix/band_form.h"

namespace sdc {
namespace {

// The rows of a node that the band couples to other nodes: up to kd at each end that has a neighbour.
class EndRows {
 public:
  EndRows(const TreeNode& node, Index kd, Index n)
      : begin_(node.begin),
        head_(node.begin > 0 ? std::min(kd, node.size) : 0),
        tail_(node.end() < n ? std::min(kd, node.size - head_) : 0),
        tail_begin_(node.end() - tail_) {}

  Index count() const { return head_ + tail_; }
  Index row(Index k) const { return k < head_ ? begin_ + k : tail_begin_ + k - head_; }

 private:
  Index begin_, head_, tail_, tail_begin_;
};

template <class T>
class BandHss final : public Hss<T> {
 public:
  BandHss(const Band<T>& a, Index leaf_size) : a_(a), tree_(Tree::balanced(a.order(), leaf_size)) {}

  const Tree& tree() const override { return tree_; }
  Index rank(Index node) const override { return ends(node).count(); }

  Matrix<T> diagonal(Index leaf) const override {
    const TreeNode& at = tree_[leaf];
    return tabulate(at.size, at.size, [&](Index i, Index j) { return a_.entry(at.begin + i, at.begin + j); });
  }
  Matrix<T> basis(Index leaf) const override {
    const TreeNode& at = tree_[leaf];
    const EndRows own = ends(leaf);
    return tabulate(at.size, own.count(), [&](Index i, Index j) { return at.begin + i == own.row(j) ? 1.0 : 0.0; });
  }
  Matrix<T> transfer(Index node) const override {
    const EndRows own = ends(node);
    const EndRows parent = ends(tree_[node].parent);
    return tabulate(own.count(), parent.count(),
                    [&](Index i, Index j) { return own.row(i) == parent.row(j) ? 1.0 : 0.0; });
  }
  Matrix<T> coupling(Index parent) const override {
    const EndRows left = ends(tree_[parent].left);
    const EndRows right = ends(tree_[parent].right);
    return tabulate(left.count(), right.count(), [&](Index i, Index j) { return a_.entry(left.row(i), right.row(j)); });
  }

 private:
  EndRows ends(Index node) const { return {tree_[node], a_.half_bandwidth(), a_.order()}; }

  template <class Entry>
  static Matrix<T> tabulate(Index rows, Index cols, const Entry& entry) {
    auto a = Matrix<T>::uninitialized(rows, cols);
    for (Index j = 0; j < cols; ++j) {
      for (Index i = 0; i < rows; ++i) a(i, j) = entry(i, j);
    }
    return a;
  }

  const Band<T>& a_;
  Tree tree_;
};

}  // namespace

template <class T>
void BandForm<T>::multiply(View<const T> x, View<T> y) const {
  const Index n = order();
  fill(y, 0);
  for (Index c = 0; c < x.cols; ++c) {
    for (Index j = 0; j < n; ++j) {
      T sum = band_.lower(0, j) * x(j, c);
      for (Index k = 1; k <= std::min(band_.half_bandwidth(), n - 1 - j); ++k) {
        sum += conjugate(band_.lower(k, j)) * x(j + k, c);
        y(j + k, c) += band_.lower(k, j) * x(j, c);
      }
      y(j, c) += sum;
    }
  }
}

template <class T>
void BandForm<T>::to_dense(View<T> a) const {
  fill(a, 0);
  for (Index j = 0; j < order(); ++j) {
    const Index end = std::min(order(), j + band_.half_bandwidth() + 1);
    for (Index i = std::max<Index>(0, j - band_.half_bandwidth()); i < end; ++i) a(i, j) = band_.entry(i, j);
  }
}

template <class T>
void BandForm<T>::for_each_entry(FunctionRef<Index, Index, T> visit) const {
  for (Index j = 0; j < order(); ++j) {
    for (Index k = 0; k < std::min(band_.lower.rows(), order() - j); ++k) visit(j + k, j, band_.lower(k, j));
  }
}

template <class T>
std::shared_ptr<const Hss<T>> BandForm<T>::as_hss(Index leaf_size, Context& /*context*/) const {
  return std::make_shared<const BandHss<T>>(band_, leaf_size);
}

template <class T>
Index BandForm<T>::largest_coupled_block() const {
  return largest_block_of(order(), [&](Index j) {
    Index k = band_.half_bandwidth();
    while (k > 0 && band_.lower(k, j) == T{}) --k;
    return j + k;
  });
}

// A tridiagonal matrix has no multiple eigenvalue unless it splits.
template <class T>
std::vector<Matrix<T>> BandForm<T>::sample_blocks() const {
  const Index rows = rank() > 1 ? sample_rows(order(), rank()) : 0;
  Matrix<T> block(rows, rows);
  for (Index j = 0; j < rows; ++j) {
    for (Index i = 0; i < rows; ++i) block(i, j) = band_.entry(order() / 2 + i, order() / 2 + j);
  }
  return {std::move(block)};
}

template class BandForm<double>;
template class BandForm<Complex>;

}  // namespace sdc
