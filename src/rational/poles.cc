#include "rational/poles.h"

#include <numbers>

#include "dense/lapacke_call.h"
#include "runtime/context.h"

namespace sdc {
namespace {

constexpr Index kMostJumps = 8;
// A jump is this many times each of that many changes on either side. With fewer, random gaps would pass for jumps.
constexpr double kJumpOverRise = 64;
constexpr Index kJumpNeighbours = 8;

// The complete elliptic integral K for the complementary modulus `other`, by the arithmetic-geometric mean.
double quarter_period(double other) {
  double mean = 1;
  for (int step = 0; step < 12; ++step) std::tie(mean, other) = std::pair((mean + other) / 2, std::sqrt(mean * other));
  return std::numbers::pi / (2 * mean);
}

// For the sign of x - middle on gap <= |x - middle| <= reach. With l = gap / reach, the poles are at i l sc(u, l') for
// u evenly spaced in (0, K'). They must be exact: others near them reach only half of the digits.
void add_zolotarev_poles(double middle, double gap, double reach, double tolerance, Poles& poles) {
  const double l = std::clamp(gap / reach, kEps, 0.5);
  const double k = quarter_period(std::sqrt(1 - l * l));
  const double k_prime = quarter_period(l);
  const double nome = std::exp(-std::numbers::pi * k_prime / k);
  // The Fourier series of sn(i u, l), which converges quickly for u <= K' / 2.
  const auto sc = [&](double u) {
    double sum = 0;
    for (int m = 1; m < 40; m += 2)
      sum += std::pow(nome, m / 2.0) * std::sinh(m * std::numbers::pi * u / (2 * k)) / (1 - std::pow(nome, m));
    return 2 * std::numbers::pi / (k * l) * sum;
  };
  const auto count = static_cast<Index>(std::ceil(k_prime * std::log(32 / tolerance) / (2 * std::numbers::pi * k)));
  for (Index j = 0; j < count; ++j) {
    const double u = k_prime * (as_real(j) + 0.5) / as_real(count);
    poles.emplace_back(middle, reach * (2 * u < k_prime ? l * sc(u) : 1 / sc(k_prime - u)));
  }
}

// r(x) = sum of w_j f_j / (x - x_j)  over  sum of w_j / (x - x_j).  Its support points x_j are among the even points,
// and the odd ones are the rows of the Loewner matrix, whose least singular vector is w. So a new support point adds a
// column and takes no row away, and one QR factorization grows throughout.
class Barycentric {
 public:
  Barycentric(Reals x, Reals f, Index most)
      : x_(x),
        f_(f),
        q_(Matrix<double>::uninitialized(std::ssize(x) / 2, most)),
        r_(most, most),
        cauchy_(Matrix<double>::uninitialized(std::ssize(x), most)),
        is_support_(x.size()) {}

  Index size() const { return std::ssize(support_); }
  const std::vector<Index>& support() const { return support_; }

  // Takes the even point nearest to this one that is not taken yet.
  void add_support_near(Index point) {
    Index best = -1;
    for (Index i = 0; i < std::ssize(x_); i += 2) {
      if (!is_support_[i] && (best < 0 || std::abs(x_[i] - x_[point]) < std::abs(x_[best] - x_[point]))) best = i;
    }
    const Index j = size();
    is_support_[best] = true;
    support_.push_back(best);
    double square = 0;
    for (Index i = 0; i < std::ssize(x_); ++i) cauchy_(i, j) = i == best ? 0 : 1 / (x_[i] - x_[best]);
    for (Index i = 0; i < q_.rows(); ++i) square += abs2(cauchy_(2 * i + 1, j));
    // Support points that crowd at a singularity have columns of very different lengths.
    scales_.push_back(1 / std::sqrt(square));
    for (Index i = 0; i < q_.rows(); ++i) q_(i, j) = (f_[2 * i + 1] - f_[best]) * cauchy_(2 * i + 1, j) * scales_[j];
    orthogonalize(j);
  }

  // By inverse iteration with R^T R.
  std::vector<double> weights() const {
    constexpr int kSteps = 6;
    std::vector<double> w(size());
    w.back() = 1;
    for (int step = 0; step < kSteps; ++step) {
      for (Index j = 0; j < size(); ++j) {
        for (Index i = 0; i < j; ++i) w[j] -= r_(i, j) * w[i];
        w[j] /= r_(j, j);
      }
      for (Index j = size() - 1; j >= 0; --j) {
        w[j] /= r_(j, j);
        for (Index i = 0; i < j; ++i) w[i] -= r_(i, j) * w[j];
      }
      const double largest = largest_entry<double>({w.data(), size(), 1, size()});
      for (double& weight : w) weight /= largest;
    }
    for (Index j = 0; j < size(); ++j) w[j] *= scales_[j];
    return w;
  }

  // The point at which r with these weights is worst, and its error there.
  std::pair<Index, double> worst_point(std::vector<double> w) const {
    std::vector<double> denominator(x_.size());
    std::vector<double> numerator(x_.size());
    gemv<double>(cauchy_.view().col_range(0, size()), Op::kNone, w.data(), denominator.data());
    for (Index j = 0; j < size(); ++j) w[j] *= f_[support_[j]];
    gemv<double>(cauchy_.view().col_range(0, size()), Op::kNone, w.data(), numerator.data());
    std::pair<Index, double> worst{0, 0};
    for (Index i = 0; i < std::ssize(x_); ++i) {
      const double error = is_support_[i] ? 0 : std::abs(numerator[i] / denominator[i] - f_[i]);
      if (!(error <= worst.second)) worst = {i, std::isnan(error) ? HUGE_VAL : error};
    }
    return worst;
  }

 private:
  // Gram and Schmidt's method, twice.
  void orthogonalize(Index j) {
    const View<double> column = q_.view().col_range(j, 1);
    std::vector<double> parts(j);
    std::vector<double> known(q_.rows());
    for (int pass = 0; pass < 2 && j > 0; ++pass) {
      gemv<double>(q_.view().col_range(0, j), Op::kTranspose, column.data, parts.data());
      gemv<double>(q_.view().col_range(0, j), Op::kNone, parts.data(), known.data());
      for (Index i = 0; i < q_.rows(); ++i) column(i, 0) -= known[i];
      for (Index i = 0; i < j; ++i) r_(i, j) += parts[i];
    }
    r_(j, j) = std::max(frobenius_norm<double>(column), kEps * kEps);
    for (Index i = 0; i < q_.rows(); ++i) column(i, 0) /= r_(j, j);
  }

  Reals x_, f_;
  Matrix<double> q_, r_, cauchy_;
  std::vector<bool> is_support_;
  std::vector<Index> support_;
  std::vector<double> scales_;
};

// The zeros of the sum of w_j / (x - x_j): the finite eigenvalues of [0, w^T; 1, diag(x_j)] against diag(0, I).
Poles zeros_of_denominator(Reals x, const std::vector<Index>& support, const std::vector<double>& w) {
  const Index m = std::ssize(w) + 1;
  const double middle = (x.front() + x.back()) / 2;
  const double half = (x.back() - x.front()) / 2;
  const double largest = largest_entry<double>({w.data(), m - 1, 1, m});
  Matrix<double> a(m, m);
  Matrix<double> b(m, m);
  for (Index j = 1; j < m; ++j) {
    a(0, j) = w[j - 1] / largest;
    a(j, j) = (x[support[j - 1]] - middle) / half;
    a(j, 0) = b(j, j) = 1;
  }
  Matrix<double> parts(m, 3);
  const int order = blas_int(m);
  const int info = with_workspace<double>([&](double* work, int lwork) {
    return LAPACKE_dggev_work(LAPACK_COL_MAJOR, 'N', 'N', order, a.data(), order, b.data(), order, &parts(0, 0),
                              &parts(0, 1), &parts(0, 2), nullptr, 1, nullptr, 1, work, lwork);
  });
  Poles poles;
  for (Index j = 0; j < m && info == 0; ++j) {
    const Complex zero = Complex(parts(j, 0), parts(j, 1)) / parts(j, 2);
    if (std::abs(zero) < 1 / kEps && zero.imag() >= 0) poles.push_back(middle + half * zero);
  }
  return poles;
}

}  // namespace

Poles poles_of_steps(Reals x, Reals f, double tolerance) {
  Poles poles;
  const auto rise = [&](Index k) { return k > 0 && k < std::ssize(x) ? std::abs(f[k] - f[k - 1]) : 0; };
  for (Index k = 1, jumps = 0; k < std::ssize(x); ++k) {
    bool is_jump = rise(k) > kJumpOverRise * tolerance;
    for (Index step = 1; step <= kJumpNeighbours && is_jump; ++step)
      is_jump = rise(k) > kJumpOverRise * std::max(rise(k - step), rise(k + step));
    if (!is_jump) continue;
    if (++jumps > kMostJumps || x[k] == x[k - 1]) return {};
    const double middle = (x[k - 1] + x[k]) / 2;
    add_zolotarev_poles(middle, (x[k] - x[k - 1]) / 2, std::max(middle - x.front(), x.back() - middle), tolerance,
                        poles);
  }
  return poles;
}

Poles poles_by_aaa(Reals x, Reals f, double tolerance, Index most_degree, Index& degree) {
  // Rounding errors stop the progress at some point below this error, and more steps then only add spurious poles.
  constexpr double kNoisyError = 1e-8;
  constexpr Index kPatience = 10;
  const Index most = std::min<Index>(most_degree + 1, std::ssize(x) / 2);
  Barycentric form(x, f, most);
  std::vector<double> best;
  double least_error = HUGE_VAL;
  for (Index next = std::ranges::max_element(f) - f.begin(); form.size() < most && least_error > tolerance;) {
    form.add_support_near(next);
    std::vector<double> weights = form.weights();
    const auto [worst, error] = form.worst_point(weights);
    if (error < least_error) {
      least_error = error;
      best = std::move(weights);
    }
    if (least_error < kNoisyError && form.size() >= std::ssize(best) + kPatience) break;
    next = worst;
    checkpoint();
  }
  degree = form.size();
  return best.size() > 1 ? zeros_of_denominator(x, form.support(), best) : Poles{};
}

Poles without_spurious(Reals x, Poles poles) {
  const double rounding = 16 * kEps * std::max(-x.front(), x.back());
  std::erase_if(poles, [&](Complex pole) {
    const Index i = nearest_point(x, pole.real());
    const double room =
        std::min(i > 0 ? x[i] - x[i - 1] : HUGE_VAL, i + 1 < std::ssize(x) ? x[i + 1] - x[i] : HUGE_VAL);
    return std::abs(pole - x[i]) <= std::max(rounding, 1e-4 * room);
  });
  return poles;
}

Poles enriched(Reals x, const Poles& poles, int copies) {
  constexpr double kCloser = 0.68;
  constexpr Index kOnEllipse = 12;
  constexpr double kSumOfAxes = 4;
  const double middle = (x.front() + x.back()) / 2;
  const double half = (x.back() - x.front()) / 2;
  Poles more;
  for (Complex pole : poles) {
    if (std::abs(pole - middle) > kSumOfAxes * half) continue;
    const double foot = pole.imag() > 0 ? pole.real() : x[nearest_point(x, pole.real())];
    for (int copy = 0; copy <= copies; ++copy, pole = foot + kCloser * (pole - foot)) more.push_back(pole);
  }
  for (Index k = 0; k < kOnEllipse; ++k) {
    const Complex on_circle = std::polar(kSumOfAxes, std::numbers::pi * (as_real(k) + 0.5) / kOnEllipse);
    more.push_back(middle + half * (on_circle + 1.0 / on_circle) / 2.0);
  }
  return more;
}

}  // namespace sdc
