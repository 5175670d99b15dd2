// The factorization of shifted.h for an HSS matrix, from the leaves up. A front (front.h) eliminates the inner unknowns
// of each node (rotated_tree.h). Any that it delays go to the parent, along with the boundary.
#include "dense/blas.h"
#include "shifted/front.h"
#include "shifted/kinds.h"
#include "shifted/rotated_tree.h"

namespace sdc {
namespace {

template <class T>
class ShiftedTree final : public ShiftedMatrix<T> {
 public:
  ShiftedTree(const Hss<T>& a, double norm, Context& context) : order_(a.tree().order()), norm_(norm) {
    double entries = 0;
    double cubes = 0;
    for (Index i = 0; i < a.tree().node_count(); ++i) {
      const double size = as_real(front_order(a, i));
      entries += size * size;
      cubes += size * size * size;
    }
    // The fronts' factors, in an array that grows by doubling; or each node's entries and rotation.
    factor_bytes_ = 2 * entries * sizeof(T);
    // A factorization runs from the cache, at about ten times a solve's rate.
    solves_per_factorization_ = 2 + cubes / std::max(entries, 1.0) / 16;
    context.require_memory(factor_bytes_, "the matrix in the form that method slice factors");
    nodes_ = rotated_tree(a, context);
  }

  const std::vector<RotatedNode<T>>& nodes() const { return nodes_; }

  Index order() const override { return order_; }
  std::unique_ptr<ShiftedFactors<T>> new_factors() const override;
  double factor_bytes() const override { return factor_bytes_; }
  double solves_per_factorization() const override { return solves_per_factorization_; }
  double scale() const override { return norm_; }

 private:
  Index order_;
  double norm_;
  double factor_bytes_ = 0;
  double solves_per_factorization_ = 0;
  std::vector<RotatedNode<T>> nodes_;
};

template <class T>
class TreeFactors final : public ShiftedFactors<T> {
 public:
  explicit TreeFactors(const ShiftedTree<T>& a) : a_(a), nodes_(a.nodes()) {
    // Children before parents, depth first, so that few rests wait at a time.
    for (std::vector<Index> pending{0}; !pending.empty();) {
      const RotatedNode<T>& node = nodes_[pending.back()];
      sequence_.push_back(pending.back());
      pending.pop_back();
      if (!node.is_leaf()) pending.insert(pending.end(), {node.left, node.right});
    }
    std::ranges::reverse(sequence_);
  }

  Index factor(double shift) override {
    const PivotRule rule{a_.scale() + std::abs(shift), allowed_growth(a_.order())};
    fronts_.clear();
    Index negatives = 0;
    std::vector<Rest> waiting;
    for (const Index i : sequence_) {
      const RotatedNode<T>& node = nodes_[i];
      rows_.clear();
      if (node.is_leaf()) {
        front_.reset(node.size());
        for (Index j = 0; j < node.size(); ++j) front_(j, j) = -shift;
      } else {
        assemble(node, waiting[waiting.size() - 2], waiting.back());
        waiting.resize(waiting.size() - 2);
      }
      const Index delayed = std::ssize(rows_);
      for (Index j = 0; j < node.size(); ++j) {
        for (Index k = j; k < node.size(); ++k) front_(delayed + k, delayed + j) += node.entries(k, j);
      }
      rows_.insert(rows_.end(), node.rows.begin(), node.rows.end());
      const Index candidates = std::ssize(rows_) - node.boundary;
      waiting.push_back(rest_of_front(front_.eliminate(candidates, rows_, rule, fronts_, negatives), candidates));
      if (is_checkpoint_due(fronts_.count(), node.size() * node.size() + 1)) checkpoint();
    }
    return negatives;
  }

  void solve(T* x) override {
    for (Index k = 0; k < fronts_.count(); ++k) {
      rotate(nodes_[sequence_[k]], Op::kAdjoint, x);
      fronts_.forward(k, x);
    }
    for (Index k = fronts_.count() - 1; k >= 0; --k) {
      fronts_.backward(k, x);
      rotate(nodes_[sequence_[k]], Op::kNone, x);
    }
  }

 private:
  // What a front leaves: both triangles, on its delayed unknowns and then its boundary.
  struct Rest {
    std::vector<Slot> delayed;
    Matrix<T> entries;
  };

  Rest rest_of_front(Index eliminated, Index candidates) {
    const Index size = std::ssize(rows_) - eliminated;
    Rest rest{{rows_.begin() + eliminated, rows_.begin() + candidates}, Matrix<T>::uninitialized(size, size)};
    for (Index j = 0; j < size; ++j) {
      for (Index i = j; i < size; ++i) {
        rest.entries(i, j) = front_(eliminated + i, eliminated + j);
        rest.entries(j, i) = i == j ? std::real(rest.entries(i, j)) : conjugate(rest.entries(i, j));
      }
    }
    return rest;
  }

  // Starts a parent's front and rows_ with both children's delayed unknowns, followed by its own rotated ones.
  void assemble(const RotatedNode<T>& node, const Rest& left, const Rest& right) {
    for (const Rest* rest : {&left, &right}) rows_.insert(rows_.end(), rest->delayed.begin(), rest->delayed.end());
    const Index delayed = std::ssize(rows_);
    const Index size = delayed + node.size();
    Matrix<T> both(size, size);
    Index first_delayed = 0;
    Index first_own = delayed;
    for (const Rest* rest : {&left, &right}) {
      const Index count = std::ssize(rest->delayed);
      const auto place = [&](Index i) { return i < count ? first_delayed + i : first_own + i - count; };
      for (Index j = 0; j < rest->entries.cols(); ++j) {
        for (Index i = 0; i < rest->entries.rows(); ++i) both(place(i), place(j)) = rest->entries(i, j);
      }
      first_delayed += count;
      first_own += rest->entries.rows() - count;
    }
    if (!node.rotation.empty()) {
      const View<T> own_rows = both.view().row_range(delayed, node.size());
      const Matrix<T> turned = product<T>(node.rotation, Op::kAdjoint, own_rows, Op::kNone);
      copy(turned.view().col_range(0, delayed), own_rows.col_range(0, delayed));
      gemm<T>(1, turned.view().col_range(delayed, node.size()), Op::kNone, node.rotation, Op::kNone, 0,
              own_rows.col_range(delayed, node.size()));
    }
    front_.reset(size);
    for (Index j = 0; j < size; ++j) std::copy_n(&both(j, j), size - j, &front_(j, j));
  }

  // x = op(Z) x on the node's rows.
  void rotate(const RotatedNode<T>& node, Op op, T* x) {
    if (node.rotation.empty()) return;
    const Index m = node.size();
    gathered_.resize(2 * m);
    for (Index i = 0; i < m; ++i) gathered_[i] = x[node.rows[i]];
    gemv<T>(node.rotation, op, gathered_.data(), gathered_.data() + m);
    for (Index i = 0; i < m; ++i) x[node.rows[i]] = gathered_[m + i];
  }

  const ShiftedTree<T>& a_;
  const std::vector<RotatedNode<T>>& nodes_;
  // Front k belongs to node sequence_[k].
  std::vector<Index> sequence_;
  FrontFactors<T> fronts_;
  Front<T> front_;
  std::vector<Slot> rows_;
  Buffer<T> gathered_;
};

template <class T>
std::unique_ptr<ShiftedFactors<T>> ShiftedTree<T>::new_factors() const {
  return std::make_unique<TreeFactors<T>>(*this);
}

}  // namespace

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_tree(const Hss<T>& a, double norm, Context& context) {
  return std::make_unique<ShiftedTree<T>>(a, norm, context);
}

template std::unique_ptr<ShiftedMatrix<double>> shifted_tree(const Hss<double>&, double, Context&);
template std::unique_ptr<ShiftedMatrix<Complex>> shifted_tree(const Hss<Complex>&, double, Context&);

}  // namespace sdc
