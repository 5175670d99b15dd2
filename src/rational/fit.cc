// See fit.h. The poles come from one random combination of the functions, which has the singularities of all. The
// residues come from least squares on a sample, and are then tested at every point.
#include "rational/fit.h"

#include "dense/factorizations.h"
#include "dense/random.h"
#include "dense/triangular.h"
#include "runtime/context.h"
#include "runtime/machine.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kLargestSample = 20000;
constexpr Index kPointsAtOnce = 256;
// How often points at which a fit fails may join its sample.
constexpr int kResamplings = 3;

// A constant, and the real and imaginary parts of distance / (x - pole), which are at most 1 on the points.
class PartialFractions {
 public:
  PartialFractions(Reals x, Poles poles) : poles_(std::move(poles)) {
    for (const Complex pole : poles_) {
      distances_.push_back(distance_to(x, pole));
      size_ += pole.imag() > 0 ? 2 : 1;
    }
  }

  Index size() const { return size_; }

  // Fills the first rows, one for each point.
  void tabulate(Reals x, View<double> values) const {
    std::fill_n(values.col(0), x.size(), 1.0);
    for (Index p = 0, column = 1; p < std::ssize(poles_); ++p) {
      const double re = poles_[p].real();
      const double im = poles_[p].imag();
      const double distance = distances_[p];
      double* real_part = values.col(column++);
      if (im == 0) {
        for (Index i = 0; i < std::ssize(x); ++i) real_part[i] = distance / (x[i] - re);
        continue;
      }
      double* imaginary_part = values.col(column++);
      for (Index i = 0; i < std::ssize(x); ++i) {
        const double scale = distance / (abs2(x[i] - re) + im * im);
        real_part[i] = (x[i] - re) * scale;
        imaginary_part[i] = im * scale;
      }
    }
  }

  // Leaves out the poles whose terms are below `negligible`, which adds to the error. Returns the sum of the others'.
  double describe(View<const double> coefficients, double negligible, RationalFit& fit) const {
    std::vector<Complex> kept;
    double sum = 0;
    for (Index p = 0, row = 1; p<std::ssize(poles_); row += poles_[p++].imag()> 0 ? 2 : 1) {
      const auto term = [&](Index j) {
        return Complex(coefficients(row, j), poles_[p].imag() > 0 ? -coefficients(row + 1, j) : 0);
      };
      double largest = 0;
      for (Index j = 0; j < coefficients.cols; ++j) largest = std::max(largest, std::abs(term(j)));
      (largest > negligible ? sum : fit.error) += largest;
      if (largest <= negligible) continue;
      fit.poles.push_back(poles_[p]);
      for (Index j = 0; j < coefficients.cols; ++j) kept.push_back(std::conj(term(j)) * distances_[p]);
    }
    fit.residues = adjoint<Complex>({kept.data(), coefficients.cols, std::ssize(fit.poles), coefficients.cols});
    for (Index j = 0; j < coefficients.cols; ++j) fit.constants.push_back(coefficients(0, j));
    return sum;
  }

 private:
  Poles poles_;
  std::vector<double> distances_;
  Index size_ = 1;
};

std::vector<double> at_points(const double* values, const std::vector<Index>& points) {
  std::vector<double> taken(points.size());
  std::ranges::transform(points, taken.begin(), [&](Index i) { return values[i]; });
  return taken;
}

class Fitter {
 public:
  Fitter(Reals x, View<const double> f, const FitLimits& limits)
      : x_(x), f_(f), limits_(limits), mixture_(x.size()), seconds_left_(limits.seconds) {
    Random random(1);
    for (Index j = 0; j < f.cols; ++j) {
      const double weight = random.sign() * (1 + random.uniform());
      for (Index i = 0; i < f.rows; ++i) mixture_[i] += weight * f(i, j);
    }
    const double largest = largest_entry<double>({mixture_.data(), f.rows, 1, f.rows});
    for (double& value : mixture_) value = largest > 0 ? value / largest : 0;
  }

  std::optional<RationalFit> search() {
    const auto [lowest, highest] = std::ranges::minmax(mixture_);
    if (highest - lowest <= limits_.tolerance || x_.front() == x_.back()) return with_poles({});
    const Poles steps = poles_of_steps(x_, mixture_, limits_.tolerance);
    if (auto fit = steps.empty() ? std::nullopt : with_poles(steps)) return fit;
    const std::vector<Index> sample = sample_points(x_, mixture_, {}, largest_sample());
    // Noise needs every point.
    if (sample.empty() || 2 * sample.size() > x_.size()) return std::nullopt;
    // A step of AAA at degree m takes 4 m multiply-adds for each point, and its eigenvalues about 20 m^3 in all.
    const auto aaa_seconds = [&](Index m) {
      return kMachine.orthogonal_product * 2 * as_real(m * m * (2 * std::ssize(sample) + 20 * m));
    };
    Index most = 2 * limits_.most_poles + 2;
    while (aaa_seconds(most) > seconds_left_ / 2 && most > 0) most = most * 3 / 4;
    Index degree = 0;
    const Poles poles =
        without_spurious(x_, poles_by_aaa(at_points(x_.data(), sample), at_points(mixture_.data(), sample),
                                          limits_.tolerance / 8, most, degree));
    seconds_left_ -= aaa_seconds(degree);
    std::optional<RationalFit> fit = with_poles(poles);
    if (!fit) fit = with_poles(enriched(x_, poles, 1));
    if (!fit && !steps.empty()) fit = with_poles(enriched(x_, steps, 1));
    if (!fit) fit = with_poles(enriched(x_, poles, 2));
    return fit;
  }

 private:
  // A function that needs a larger one needs too many poles as well.
  Index largest_sample() const { return std::min(kLargestSample, 400 + 100 * limits_.most_poles); }

  std::optional<RationalFit> with_poles(const Poles& poles) {
    if (std::ssize(poles) > limits_.most_poles) return std::nullopt;
    const PartialFractions basis(x_, poles);
    std::vector<Index> sample = sample_points(x_, mixture_, poles, largest_sample());
    for (int round = 0; round <= kResamplings && !sample.empty(); ++round) {
      const double size = as_real(basis.size());
      if (!spend(kMachine.row_product * 4 * size * (size + as_real(f_.cols)) * (as_real(std::ssize(sample)) + size)))
        break;
      const auto [coefficients, error_on_sample] = least_squares(basis, sample);
      if (!(error_on_sample <= limits_.tolerance)) break;
      if (!spend(as_real(f_.rows) * size * (kMachine.band_solve_entry + kMachine.row_product * as_real(f_.cols)) /
                 limits_.threads))
        break;
      const std::vector<double> errors = errors_of(basis, coefficients);
      RationalFit fit;
      fit.error = std::ranges::max(errors);
      if (fit.error <= limits_.tolerance) {
        const double terms = basis.describe(coefficients, limits_.tolerance / (4 * size), fit);
        fit.slope = largest_slope(sample);
        return terms * kEps <= limits_.tolerance ? std::optional(std::move(fit)) : std::nullopt;
      }
      add_worst_points(errors, sample);
    }
    return std::nullopt;
  }

  bool spend(double seconds) { return (seconds_left_ -= seconds) >= 0; }

  // The coefficients, and their largest error. A penalty keeps the terms from cancelling more than the fit gains by it.
  std::pair<Matrix<double>, double> least_squares(const PartialFractions& basis,
                                                  const std::vector<Index>& sample) const {
    const Index m = std::ssize(sample);
    Matrix<double> a(m + basis.size(), basis.size());
    basis.tabulate(at_points(x_.data(), sample), a.view());
    for (Index k = 0; k < basis.size(); ++k) a(m + k, k) = kEps * std::sqrt(as_real(m)) / 2;
    const Qr<double> factors = qr(a);
    Matrix<double> residuals(a.rows(), f_.cols);
    for (Index j = 0; j < f_.cols; ++j) std::ranges::copy(at_points(f_.col(j), sample), &residuals(0, j));
    Matrix<double> coefficients(basis.size(), f_.cols);
    // The second step refines the first.
    for (int step = 0; step < 2; ++step) {
      Matrix<double> change = product<double>(factors.q, Op::kTranspose, residuals, Op::kNone);
      divide_left<double>(factors.r, Op::kNone, change.view());
      gemm<double>(-1, a, Op::kNone, change, Op::kNone, 1, residuals.view());
      for (Index k = 0; k < change.rows() * change.cols(); ++k) coefficients.data()[k] += change.data()[k];
      checkpoint();
    }
    const double error = is_finite(frobenius_norm<double>(coefficients))
                             ? largest_entry<double>(residuals.view().row_range(0, m))
                             : HUGE_VAL;
    return {std::move(coefficients), error};
  }

  // At each point, the largest of any function.
  std::vector<double> errors_of(const PartialFractions& basis, const Matrix<double>& coefficients) const {
    std::vector<double> errors(x_.size());
    parallel_ranges(limits_.threads, f_.rows, kPointsAtOnce, [&](Index begin, Index end, int) {
      auto values = Matrix<double>::uninitialized(end - begin, basis.size());
      basis.tabulate(x_.subspan(begin, end - begin), values.view());
      Matrix<double> left(f_.row_range(begin, end - begin));
      gemm<double>(-1, values, Op::kNone, coefficients, Op::kNone, 1, left.view());
      for (Index j = 0; j < f_.cols; ++j) {
        for (Index i = begin; i < end; ++i) errors[i] = std::max(errors[i], std::abs(left(i - begin, j)));
      }
      checkpoint();
    });
    return errors;
  }

  // From between each two points of the sample.
  void add_worst_points(const std::vector<double>& errors, std::vector<Index>& sample) const {
    const Index count = std::ssize(sample);
    for (Index k = 0; k < count; ++k) {
      const auto worst =
          std::max_element(errors.begin() + sample[k], k + 1 < count ? errors.begin() + sample[k + 1] : errors.end());
      if (*worst > limits_.tolerance / 2) sample.push_back(worst - errors.begin());
    }
    std::ranges::sort(sample);
  }

  // Rounding errors in f do not count.
  double largest_slope(const std::vector<Index>& sample) const {
    double slope = 0;
    for (Index j = 0; j < f_.cols; ++j) {
      for (Index k = 1; k < std::ssize(sample); ++k) {
        const double rise = std::abs(f_(sample[k], j) - f_(sample[k - 1], j)) - 2 * limits_.tolerance;
        if (rise > 0) slope = std::max(slope, rise / (x_[sample[k]] - x_[sample[k - 1]]));
      }
    }
    return slope;
  }

  Reals x_;
  View<const double> f_;
  const FitLimits& limits_;
  std::vector<double> mixture_;
  double seconds_left_;
};

}  // namespace

std::optional<RationalFit> fit_rational(Reals x, View<const double> f, const FitLimits& limits) {
  return Fitter(x, f, limits).search();
}

}  // namespace sdc
