#include "matrix/arrowhead_form.h"

#include "dense/checks.h"
#include "dense/doubled.h"

namespace sdc {
namespace {

// Beside a largest entry near 1, anything smaller is far below rounding error, and its square would underflow.
constexpr double kNegligibleBorder = 0x1p-400;

// The basis of a node that holds the tip is the last unit vector; of any other, its part of the border, normalised.
class ArrowheadHss final : public Hss<double> {
 public:
  ArrowheadHss(const Arrowhead& a, Index leaf_size)
      : a_(a), tree_(Tree::balanced(a.order(), leaf_size)), lengths_(tree_.node_count()) {
    for (Index i = tree_.node_count() - 1; i > 0; --i) {
      const TreeNode& at = tree_[i];
      if (holds_tip(i)) continue;
      lengths_[i] = at.is_leaf() ? frobenius_norm<double>({&a.border[at.begin], at.size, 1, at.size})
                                 : std::hypot(lengths_[at.left], lengths_[at.right]);
    }
  }

  const Tree& tree() const override { return tree_; }
  Index rank(Index node) const override { return node > 0 && (holds_tip(node) || lengths_[node] > 0) ? 1 : 0; }

  Matrix<double> diagonal(Index leaf) const override {
    const TreeNode& at = tree_[leaf];
    Matrix<double> d(at.size, at.size);
    const Index last = at.size - 1;
    for (Index i = 0; i < at.size; ++i) {
      d(i, i) = a_.diagonal[at.begin + i];
      if (holds_tip(leaf) && i < last) d(last, i) = d(i, last) = a_.border[at.begin + i];
    }
    return d;
  }
  Matrix<double> basis(Index leaf) const override {
    const TreeNode& at = tree_[leaf];
    Matrix<double> u(at.size, rank(leaf));
    if (u.empty()) return u;
    if (holds_tip(leaf)) {
      u(at.size - 1, 0) = 1;
    } else {
      for (Index i = 0; i < at.size; ++i) u(i, 0) = a_.border[at.begin + i] / lengths_[leaf];
    }
    return u;
  }
  Matrix<double> transfer(Index node) const override {
    const Index parent = tree_[node].parent;
    Matrix<double> r(rank(node), rank(parent));
    if (r.empty()) return r;
    r(0, 0) = holds_tip(parent) ? static_cast<double>(holds_tip(node)) : lengths_[node] / lengths_[parent];
    return r;
  }
  Matrix<double> coupling(Index parent) const override {
    const TreeNode& at = tree_[parent];
    Matrix<double> b(rank(at.left), rank(at.right));
    if (!b.empty() && holds_tip(parent)) b(0, 0) = lengths_[at.left];
    return b;
  }

 private:
  bool holds_tip(Index node) const { return tree_[node].end() == a_.order(); }

  const Arrowhead& a_;
  Tree tree_;
  std::vector<double> lengths_;
};

}  // namespace

void ArrowheadForm::multiply(View<const double> x, View<double> y) const {
  const Index last = order() - 1;
  for (Index j = 0; j < x.cols && last >= 0; ++j) {
    Doubled sum = doubled(a_.diagonal[last] * x(last, j));
    for (Index i = 0; i < last; ++i) {
      y(i, j) = a_.diagonal[i] * x(i, j) + a_.border[i] * x(last, j);
      sum = sum + doubled(a_.border[i] * x(i, j));
    }
    y(last, j) = rounded(sum);
  }
}

void ArrowheadForm::to_dense(View<double> a) const {
  fill(a, 0);
  const Index last = order() - 1;
  for (Index i = 0; i <= last; ++i) a(i, i) = a_.diagonal[i];
  for (Index i = 0; i < last; ++i) a(last, i) = a(i, last) = a_.border[i];
}

void ArrowheadForm::for_each_entry(FunctionRef<Index, Index, double> visit) const {
  for (Index j = 0; j < order(); ++j) {
    visit(j, j, a_.diagonal[j]);
    if (j + 1 < order()) visit(order() - 1, j, a_.border[j]);
  }
}

std::shared_ptr<const Hss<double>> ArrowheadForm::as_hss(Index leaf_size, Context& /*context*/) const {
  return std::make_shared<const ArrowheadHss>(a_, leaf_size);
}

template <class T>
StructuredMatrix from_arrowhead(Index n, const double* d, const T* z, Transform transform, Context& context) {
  context.require_memory(static_cast<double>(n) * 2 * sizeof(T), "the arrowhead matrix");
  const Index last = std::max<Index>(n - 1, 0);
  require_finite(d, n, "d");
  require_finite(z, last, "z");
  const double largest = largest_entry<double>({d, n, 1, n});
  const int exponent = exponent_of(std::max(largest, largest_entry<T>({z, last, 1, last})));
  const PowerOfTwo scale(-exponent);
  std::vector<double> diagonal(n);
  std::transform(d, d + n, diagonal.begin(), scale);
  std::vector<double> border(last);
  if (kIsComplex<T>) transform.phases.assign(n, 1);
  bool is_rounded = kIsComplex<T>;
  for (Index i = 0; i < last; ++i) {
    const T entry = scale(z[i]);
    if (largest_part(entry) < kNegligibleBorder) {
      is_rounded = is_rounded || entry != T{};
      continue;
    }
    if constexpr (kIsComplex<T>) {
      border[i] = std::abs(entry);
      transform.phases[transform.permutation.empty() ? i : transform.permutation[i]] = std::conj(entry) / border[i];
    } else {
      border[i] = entry;
    }
  }
  const double norm = std::max(scale(largest), frobenius_norm<double>({border.data(), last, 1, last}));
  std::shared_ptr<const GivenEntries> given;
  if (is_rounded) {
    context.require_memory(static_cast<double>(n) * (4 * sizeof(double) + 2 * sizeof(T)), "the arrowhead matrix");
    const auto row = [&](Index i) { return transform.permutation.empty() ? i : transform.permutation[i]; };
    LowerTriangle<T> entries{std::vector<double>(n), {}};
    entries.entries.reserve(last);
    for (Index i = 0; i < n; ++i) entries.set(row(i), row(i), diagonal[i]);
    for (Index i = 0; i < last; ++i) entries.set(row(last), row(i), scale(z[i]));
    given = std::make_shared<const GivenEntries>(std::move(entries));
  }
  StructuredMatrix a =
      make_matrix<double>(std::make_shared<const ArrowheadForm>(Arrowhead{std::move(diagonal), std::move(border)}),
                          exponent, std::move(transform), context, norm);
  a.given = std::move(given);
  return a;
}

template StructuredMatrix from_arrowhead(Index, const double*, const double*, Transform, Context&);
template StructuredMatrix from_arrowhead(Index, const double*, const Complex*, Transform, Context&);

}  // namespace sdc
