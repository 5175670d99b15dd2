// The factorization of shifted.h for S = L^-1 A L^-H, by way of A - shift B itself, which has the same inertia:
//
//   (S - shift I)^-1 = L^H (A - shift B)^-1 L
//
// Rounding errors are then those of the entries of A and B, however far a tiny mass puts the top of the spectrum.
#include "matrix/pencil/cholesky.h"
#include "matrix/structured_matrix.h"
#include "shifted/kinds.h"

namespace sdc {
namespace {

template <class T>
class PencilFactors final : public ShiftedFactors<T> {
 public:
  PencilFactors(std::unique_ptr<ShiftedFactors<T>> pair, const LowerColumns<T>& l) : pair_(std::move(pair)), l_(l) {}

  Index factor(double shift) override { return pair_->factor(shift); }
  void solve(T* x) override {
    multiply_by_factor(l_, Op::kNone, x);
    pair_->solve(x);
    multiply_by_factor(l_, Op::kAdjoint, x);
  }

 private:
  std::unique_ptr<ShiftedFactors<T>> pair_;
  const LowerColumns<T>& l_;
};

template <class T>
class ShiftedPencil final : public ShiftedMatrix<T> {
 public:
  ShiftedPencil(const GradedPair<T>& pair, double norm, Context& context)
      : l_(*pair.l), norm_(norm), pair_(shifted_graded_pair(pair, context)) {}
  ShiftedPencil(const SparsePair<T>& pair, Elimination elimination, double norm, Context& context)
      : l_(*pair.l), norm_(norm) {
    const Index n = l_.order();
    const double norm_of_a = estimate_norm<T>(n, [&](View<const T> x, View<T> y) { pair.a.multiply_hermitian(x, y); });
    if (elimination.kind == Elimination::kSparsePair) {
      pair_ = shifted_sparse(pair.a, pair.b, norm_of_a);
      return;
    }
    const Index kd = elimination.width;
    context.reserve_memory(2.0 * static_cast<double>((kd + 1) * n) * sizeof(T), "the bands of the pencil");
    a_ = pair.a.as_band(kd);
    b_ = pair.b.as_band(kd);
    pair_ = shifted_band<T>(a_, b_, norm_of_a);
  }

  Index order() const override { return l_.order(); }
  std::unique_ptr<ShiftedFactors<T>> new_factors() const override {
    return std::make_unique<PencilFactors<T>>(pair_->new_factors(), l_);
  }
  double factor_bytes() const override { return pair_->factor_bytes(); }
  double solves_per_factorization() const override { return pair_->solves_per_factorization() / 2; }
  double scale() const override { return norm_; }
  // The pencil's own vector L^-H x can be long, where B is badly conditioned, and meets the errors with all its length.
  bool is_graded() const override { return true; }
  double scale_along(const T* x, double shift) const override {
    Matrix<T> own(View<const T>{x, order(), 1, order()});
    divide_by_factor(l_, Op::kAdjoint, own.view());
    const double length = frobenius_norm<T>(own);
    for (Index i = 0; i < order(); ++i) own(i, 0) /= length;
    return std::max(length * length * pair_->scale_along(own.data(), shift), std::abs(shift));
  }

 private:
  const LowerColumns<T>& l_;
  double norm_;
  Matrix<T> a_, b_;
  // Of A - shift B.
  std::unique_ptr<ShiftedMatrix<T>> pair_;
};

}  // namespace

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_pencil(const Form<T>& form, double norm, Context& context) {
  if (const SparsePair<T>* sparse = form.sparse_pair())
    return std::make_unique<ShiftedPencil<T>>(*sparse, elimination_for(form), norm, context);
  return std::make_unique<ShiftedPencil<T>>(*form.graded_pair(), norm, context);
}

template std::unique_ptr<ShiftedMatrix<double>> shifted_pencil(const Form<double>&, double, Context&);
template std::unique_ptr<ShiftedMatrix<Complex>> shifted_pencil(const Form<Complex>&, double, Context&);

}  // namespace sdc
