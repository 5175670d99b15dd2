// The factorization of shifted.h for a GradedPair. No one scaling of the rows suits all shifts, so each shift makes its
// own tree (shifted_tree.cc), for  G (A - shift B) G  with  G = diag(row_scales + |shift|)^-1/2,  whose rows are alike.
#include "hss/combination.h"
#include "shifted/kinds.h"

namespace sdc {
namespace {

template <class T>
class GradedFactors final : public ShiftedFactors<T> {
 public:
  GradedFactors(const GradedPair<T>& pair, Context& context)
      : pair_(pair), context_(context), g_(pair.row_scales.size()) {}

  Index factor(double shift) override {
    std::ranges::transform(pair_.row_scales, g_.begin(),
                           [&](double scale) { return 1 / std::sqrt(scale + std::abs(shift)); });
    Generators<T> balanced = combination(1, pair_.a, -shift, pair_.b);
    balanced.scale_rows_and_columns(g_);
    factors_.reset();
    tree_ = shifted_tree(balanced, 1, context_);
    factors_ = tree_->new_factors();
    return factors_->factor(0);
  }

  void solve(T* x) override {
    for (Index i = 0; i < std::ssize(g_); ++i) x[i] *= g_[i];
    factors_->solve(x);
    for (Index i = 0; i < std::ssize(g_); ++i) x[i] *= g_[i];
  }

 private:
  const GradedPair<T>& pair_;
  Context& context_;
  std::vector<double> g_;
  std::unique_ptr<ShiftedMatrix<T>> tree_;
  std::unique_ptr<ShiftedFactors<T>> factors_;
};

template <class T>
class ShiftedGradedPair final : public ShiftedMatrix<T> {
 public:
  ShiftedGradedPair(const GradedPair<T>& pair, Context& context) : pair_(pair), context_(context) {}

  Index order() const override { return std::ssize(pair_.row_scales); }
  std::unique_ptr<ShiftedFactors<T>> new_factors() const override {
    return std::make_unique<GradedFactors<T>>(pair_, context_);
  }
  // The difference, its tree with the rotations, and the fronts.
  double factor_bytes() const override { return 5.0 * static_cast<double>(pair_.a.bytes() + pair_.b.bytes()); }
  double solves_per_factorization() const override { return 20; }
  double scale() const override { return std::ranges::max(pair_.row_scales); }
  bool is_graded() const override { return true; }
  double scale_along(const T* x, double shift) const override {
    double sum = std::abs(shift);
    for (Index i = 0; i < order(); ++i) sum += pair_.row_scales[i] * abs2(x[i]);
    return sum;
  }

 private:
  const GradedPair<T>& pair_;
  Context& context_;
};

}  // namespace

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_graded_pair(const GradedPair<T>& pair, Context& context) {
  return std::make_unique<ShiftedGradedPair<T>>(pair, context);
}

template std::unique_ptr<ShiftedMatrix<double>> shifted_graded_pair(const GradedPair<double>&, Context&);
template std::unique_ptr<ShiftedMatrix<Complex>> shifted_graded_pair(const GradedPair<Complex>&, Context&);

}  // namespace sdc
