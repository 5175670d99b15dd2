// The experiments of Susnjara and Kressner, section 6, and a race with method superdc.
// As in the paper, everything runs on one thread. Times are seconds of processor time.
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "capi/handles.h"
#include "dense/random.h"
#include "hodlr/expression.h"
#include "solver/spectral/projector.h"
#include "solver/spectral/sign.h"
#include "status.h"

namespace {

using namespace sdc;
using bench::ok;

constexpr Index kEigenvaluesPerPiece = 1024;
constexpr Index kLeastOrder = 4096;

// Section 6.1: [low, high] loses the share `gap` at its middle, and so does each half in turn.
void fill_spectrum(double low, double high, double gap, double* values, Index count, Random& random) {
  if (count <= kEigenvaluesPerPiece) {
    for (Index i = 0; i < count; ++i) values[i] = low + (high - low) * random.uniform();
    // The ends are taken, so the gaps are exactly as prescribed.
    values[0] = low;
    values[count - 1] = high;
    std::sort(values, values + count);
    return;
  }
  const double middle = (low + high) / 2;
  const double half_gap = (high - low) / 2 * gap;
  fill_spectrum(low, middle - half_gap, gap, values, count / 2, random);
  fill_spectrum(middle + half_gap, high, gap, values + count / 2, count - count / 2, random);
}

// Takes lower band storage from half-bandwidth kd - 1 to kd, with a row to spare for the bulge. Going up the
// diagonal, each rotation widens one more row, and further rotations chase the bulge off the end. The angles give all
// eigenvectors about the same weight in the first row, which spreads them out.
void widen(Matrix<double>& band, Index kd) {
  const Index n = band.cols();
  const auto rotate = [&](Index p, double c, double s) {  // rows and columns p and p + 1
    const auto turn = [&](double& x, double& y) { std::tie(x, y) = std::pair{c * x + s * y, c * y - s * x}; };
    for (Index j = std::max<Index>(0, p - kd); j < p; ++j) turn(band(p - j, j), band(p + 1 - j, j));
    for (Index i = p + 2; i <= std::min(n - 1, p + kd + 1); ++i) turn(band(i - p, p), band(i - p - 1, p + 1));
    double upper = band(1, p);
    turn(band(0, p), band(1, p));
    turn(upper, band(0, p + 1));
    turn(band(0, p), upper);
    turn(band(1, p), band(0, p + 1));
  };
  for (Index i = n - 2; i >= 0; --i) {
    const double share = 1.0 / static_cast<double>(n - i);
    rotate(i, std::sqrt(share), std::sqrt(1 - share));
    for (Index j = i; j + kd + 1 < n && band(kd + 1, j) != 0; j += kd) {
      const double length = std::hypot(band(kd, j), band(kd + 1, j));
      rotate(j + kd, band(kd, j) / length, band(kd + 1, j) / length);
      band(kd + 1, j) = 0;
    }
  }
}

Matrix<double> band_with_spectrum(const std::vector<double>& spectrum, Index kd) {
  Matrix<double> band(kd + 2, std::ssize(spectrum));
  for (Index i = 0; i < band.cols(); ++i) band(0, i) = spectrum[i];
  for (Index width = 1; width <= kd; ++width) widen(band, width);
  return band;
}

struct TestMatrix {
  std::vector<double> spectrum;
  std::shared_ptr<sdc_hss> handle;

  TestMatrix(Index n, Index kd, double gap) : spectrum(n) {
    Random random(1);
    fill_spectrum(-1, 1, gap, spectrum.data(), n, random);
    const Matrix<double> band = band_with_spectrum(spectrum, kd);
    sdc_hss* made = nullptr;
    ok(sdc_hss_create_banded(SDC_F64, 'L', n, kd, band.data(), band.ld(), nullptr, &made));
    handle.reset(made, sdc_hss_destroy);
  }
};

sdc_options one_thread(Method method) {
  sdc_options options;
  options.value.method = method;
  options.value.threads = 1;
  return options;
}

template <class Action>
double seconds_of(const Action& action) {
  const std::clock_t start = std::clock();
  action();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

struct Run {
  double seconds;
  std::shared_ptr<sdc_eigen> eig;

  Run(const TestMatrix& a, Method method, double lo = -HUGE_VAL, double hi = HUGE_VAL) {
    const sdc_options options = one_thread(method);
    sdc_eigen* made = nullptr;
    seconds = seconds_of([&] { ok(sdc_eig_interval(a.handle.get(), lo, hi, &options, &made)); });
    eig.reset(made, sdc_eigen_destroy);
  }
  double megabytes() const {
    double bytes = 0;
    ok(sdc_eigen_get(eig.get(), "bytes", &bytes));
    return bytes / 1e6;
  }
};

// The Halley steps, and the larger of |S^2 - I| and |A S - S A| / |A| for the sign S at the prescribed gap.
void print_sign_error(const StructuredMatrix& a, bool first_step_by_qr) {
  using hodlr::Expression;
  Context context(one_thread(Method::kSpectral).value);
  const hodlr::Arithmetic arithmetic{&context, spectral::working_tolerance(context)};
  auto problem = spectral::make_problem(*std::get<FormPtr<double>>(a.form), a.norm, context);
  if (!first_step_by_qr) problem.band = nullptr;
  const double radius = spectral::spectrum_extent(problem.blocks, arithmetic).radius_about(0);
  const auto sign = spectral::matrix_sign(problem, 0, radius, 0, 0, arithmetic);
  const Expression<double> as(1 / a.norm, problem.blocks, sign.matrix);
  const Expression<double> sa(1 / a.norm, sign.matrix, problem.blocks);
  const auto square = Expression<double>(1, sign.matrix, sign.matrix).plus_identity(-1);
  const spectral::LinearMap<double> excess = [&](View<const double> x) { return square.times(x, 1); };
  const spectral::LinearMap<double> commutator = [&](View<const double> x) {
    Matrix<double> y = as.times(x, 1);
    hodlr::add_scaled<double>(-1, sa.times(x, 1), Op::kNone, y.view());
    return y;
  };
  const double error = std::max(spectral::map_norm(a.order(), excess, excess, arithmetic),
                                spectral::map_norm(a.order(), commutator, commutator, arithmetic));
  std::printf(" %.1e (%d) |", error, sign.iterations);
}

// Example 9.
void accuracy_against_gap(Index n) {
  std::puts("| gap | values | residual | orthogonality | sign, QR first (steps) | sign, Cholesky only (steps) |");
  for (const double gap : {1e-1, 1e-3, 1e-6, 1e-9, 1e-12}) {
    const TestMatrix a(n, 8, gap);
    const Run run(a, Method::kSpectral);
    double value_error = 0;
    for (Index k = 0; k < n; ++k)
      value_error = std::max(value_error, std::abs(run.eig->value.values[k] - a.spectrum[k]));
    double residual = 0;
    double orthogonality = 0;
    ok(sdc_eigen_check(run.eig.get(), a.handle.get(), 0, nullptr, &residual, &orthogonality));
    std::printf("| %.0e | %.1e | %.1e | %.1e |", gap, value_error, residual, orthogonality);
    for (const bool by_qr : {true, false}) print_sign_error(a.handle->value, by_qr);
    std::puts("");
  }
}

// Example 10.
void scaling(Index largest) {
  std::puts("| n | seconds | MB of Q |");
  for (Index n = kLeastOrder; n <= largest; n *= 2) {
    const Run run(TestMatrix(n, 1, 1e-2), Method::kSpectral);
    std::printf("| %ld | %.2f | %.0f |\n", n, run.seconds, run.megabytes());
  }
}

// Example 8: the first order, in steps of a factor sqrt(2), at which the method takes under 0.9 of LAPACK's time.
void break_even(Index largest) {
  std::puts("| half-bandwidth | gap | n | spectral | lapack |");
  for (const Index kd : {1, 2, 4, 8}) {
    for (const double gap : {1e-1, 1e-4}) {
      for (int step = -1;; ++step) {
        const auto n = static_cast<Index>(kLeastOrder * std::exp2(step / 2.0));
        const TestMatrix a(n, kd, gap);
        const double ours = Run(a, Method::kSpectral).seconds;
        const double theirs = Run(a, Method::kLapack).seconds;
        const bool wins = ours < 0.9 * theirs;
        if (!wins && n * 1.41 <= largest) continue;
        std::printf("| %ld | %.0e | %s%ld | %.2f | %.2f |\n", kd, gap, wins ? "" : "over ", n, ours, theirs);
        break;
      }
    }
  }
}

void race(Index n) {
  std::puts(
      "| half-bandwidth | all: spectral | all: superdc | 2% slice: spectral | slice: superdc | density: projector |"
      " density: superdc |");
  for (const Index kd : {1, 4, 8}) {
    const TestMatrix a(n, kd, 1e-2);
    const Run whole(a, Method::kSuperDc);
    std::printf("| %ld | %.2f | %.2f |", kd, Run(a, Method::kSpectral).seconds, whole.seconds);
    for (const Method method : {Method::kSpectral, Method::kSuperDc})
      std::printf(" %.2f |", Run(a, method, 0.2, 0.24).seconds);
    // The diagonal of the projector below 0.
    const double by_projector = seconds_of([&] {
      Context context(one_thread(Method::kSpectral).value);
      make_projector(a.handle->value, 0, context).diagonal();
    });
    std::vector<double> occupied(n);
    std::vector<double> density(n);
    std::fill_n(occupied.begin(), n / 2, 1.0);
    const double from_q =
        seconds_of([&] { ok(sdc_function_diagonal(whole.eig.get(), occupied.data(), density.data())); });
    std::printf(" %.2f | %.2f |\n", by_projector, whole.seconds + from_q);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::string_view experiment = argc == 3 ? argv[1] : "";
  const Index n = argc == 3 ? std::atol(argv[2]) : 0;
  const std::pair<std::string_view, void (*)(Index)> experiments[] = {
      {"gap", accuracy_against_gap}, {"scaling", scaling}, {"break-even", break_even}, {"race", race}};
  for (const auto& [name, run] : experiments) {
    if (name != experiment || n < kLeastOrder) continue;
    try {
      std::setvbuf(stdout, nullptr, _IOLBF, 0);
      run(n);
      return 0;
    } catch (const std::exception& error) {
      std::fprintf(stderr, "paper_spectral: %s\n", error.what());
      return 1;
    }
  }
  std::fputs("usage: paper_spectral gap|scaling|break-even|race N, with N at least 4096\n", stderr);
  return 2;
}
