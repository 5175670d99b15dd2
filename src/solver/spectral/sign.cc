// The iteration of sign.h, in rounds: estimate l_0, take steps until l_k is 1, and check that X^2 = I. Unlike the paper
// we cap the weight c, so that a small gap cannot break the Cholesky factorisation.
#include "solver/spectral/sign.h"

#include "hodlr/triangular.h"
#include "runtime/error.h"
#include "solver/spectral/band_qr.h"

namespace sdc::spectral {
namespace {

using namespace hodlr;

// Each round estimates the gap afresh. Only a gap under kResolvedModulus, or a bad estimate, needs more than one.
constexpr int kMostRounds = 10;
// smallest_modulus gives an upper bound and l_0 must be a lower one. Too small a factor costs a step; too large a
// factor costs a round.
constexpr double kEstimateMargin = 0.75;
// In multiples of the tolerance: the rounding error c eps allowed in a step, where more saves steps at small gaps, and
// the |X^2 - I| accepted at the end.
constexpr double kRoundingTolerances = 25;
constexpr double kConvergedTolerances = 100;
// For the memory estimate: the matrices of the iterate's size that a step holds at once.
constexpr double kWorkingCopies = 7;
// For small l, (6) gives c ~ 4^(1/3) l^(-4/3). This is that factor, rounded up.
constexpr double kWeightGrowth = 1.6;

// The weights (6). The map x (a + b x^2) / (1 + c x^2) takes [low, 1] as close to 1 as it can.
struct Weights {
  double a, b, c;

  explicit Weights(double low) {
    const double square = low * low;
    const double gamma = std::cbrt(4 * (1 - square) / (square * square));
    const double root = std::sqrt(1 + gamma);
    a = root + 0.5 * std::sqrt(8 - 4 * gamma + 8 * (2 - square) / (square * root));
    b = (a - 1) * (a - 1) / 4;
    c = a + b - 1;
  }
  double operator()(double x) const { return std::min(1.0, x * (a + b * x * x) / (1 + c * x * x)); }
};

template <class T>
class Halley {
 public:
  Halley(const Problem<T>& a, double shift, double radius, double step_work, const Arithmetic& arithmetic)
      : band_(a.band), shift_(shift), radius_(radius), step_work_(step_work), arithmetic_(arithmetic), x_(a.blocks) {
    x_.scale_and_shift(1, -shift);
    x_.scale_and_shift(1 / radius, 0);
  }

  Sign<T> run(double least_gap) && {
    double gap = 1;
    for (int round = 0; round < kMostRounds; ++round) {
      const double modulus = smallest_modulus(x_, arithmetic_);
      gap = std::min(gap, modulus / magnification_);
      if (gap < least_gap) break;
      if (modulus < kResolvedModulus) {
        step(kResolvedModulus);
        continue;
      }
      for (double low = kEstimateMargin * modulus; 1 - low > arithmetic_.tolerance;) low = step(low);
      if (involution_error() <= kConvergedTolerances * arithmetic_.tolerance) return {std::move(x_), steps_, gap};
    }
    if (gap < least_gap) fail(SDC_ERR_NO_CONVERGENCE, "the relative gap at the shift is ", gap, " or less");
    fail(SDC_ERR_NO_CONVERGENCE, "the Halley iteration did not converge at a relative gap of ", gap);
  }

 private:
  // One step (5), for eigenvalues of modulus `low` and up. Returns the next lower bound (7).
  double step(double low) {
    arithmetic_.context->require_memory(kWorkingCopies * x_.bytes(), "the Halley iteration");
    const bool by_qr = band_ != nullptr && steps_ == 0;
    // Factoring I + c x^2 costs an error of at most c eps. Where that is too much we take the weights of a wider gap,
    // which still multiply the smallest eigenvalues by a.
    const double largest_c = kRoundingTolerances * arithmetic_.tolerance / kEps;
    const Weights w(by_qr ? low : std::max(low, std::pow(kWeightGrowth / largest_c, 0.75)));
    const double kept = w.b / w.c;
    if (by_qr) {
      const double root = std::sqrt(w.c);
      const auto q = stacked_band_qr(*band_, shift_, root / radius_, x_, *arithmetic_.context);
      x_ = evaluate(Expression<T>((w.a - kept) / root, q[0], Ref<T>(q[1], Op::kAdjoint)).plus(kept, x_),
                    Symmetry::kHermitian, arithmetic_);
    } else {
      const Hodlr<T> quotient =
          hermitian_quotient(Expression<T>(w.a - kept, x_),
                             cholesky(Expression<T>(w.c, x_, x_).plus_identity(1), arithmetic_), arithmetic_);
      x_ = evaluate(Expression<T>(kept, x_).plus(1, quotient), Symmetry::kHermitian, arithmetic_);
    }
    ++steps_;
    magnification_ *= w.a;
    arithmetic_.context->check_rank(x_.rank());
    arithmetic_.context->advance(step_work_);
    return w(low);
  }

  // |x^2 - I|.
  double involution_error() const {
    const auto excess = Expression<T>(1, x_, x_).plus_identity(-1);
    const LinearMap<T> map = [&](View<const T> v) { return excess.times(v, arithmetic_.threads()); };
    return map_norm(x_.rows, map, map, arithmetic_);
  }

  const Band<T>* band_;
  double shift_, radius_, step_work_;
  Arithmetic arithmetic_;
  Hodlr<T> x_;
  int steps_ = 0;
  // What the steps so far have multiplied an eigenvalue near 0 by.
  double magnification_ = 1;
};

}  // namespace

template <class T>
Sign<T> matrix_sign(const Problem<T>& a, double shift, double radius, double least_gap, double step_work,
                    const Arithmetic& arithmetic) {
  return Halley<T>(a, shift, radius, step_work, arithmetic).run(least_gap);
}

template Sign<double> matrix_sign(const Problem<double>&, double, double, double, double, const Arithmetic&);
template Sign<Complex> matrix_sign(const Problem<Complex>&, double, double, double, double, const Arithmetic&);

}  // namespace sdc::spectral
