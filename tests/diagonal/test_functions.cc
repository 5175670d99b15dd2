// Diagonals of functions, against rows of Q from products and against closed forms.
#include "capi/handles.h"
#include "capi/sample.h"
#include "diagonal/through_poles.h"
#include "support/sanitized.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

using Function = std::function<double(double)>;
constexpr Index kLong = kSanitized ? 700 : 1500;

double occupation(double x) { return 1 / (1 + std::exp((x - 0.4) / 1e-2)); }

// Each is a function of x in [0, 1], which spans the spectrum.
Matrix<double> values_on(const EigenHandle& eig, const std::vector<Function>& functions) {
  const std::vector<double> w = eigenvalues(eig);
  Matrix<double> f(std::ssize(w), std::ssize(functions));
  for (Index j = 0; j < f.cols(); ++j) {
    for (Index k = 0; k < f.rows(); ++k) f(k, j) = functions[j]((w[k] - w.front()) / (w.back() - w.front()));
  }
  return f;
}

Matrix<double> diagonals_of(const EigenHandle& eig, const Matrix<double>& f) {
  Matrix<double> diagonals(static_cast<Index>(get(eig, "n")), f.cols());
  ok(sdc_function_diagonals(eig.get(), f.cols(), f.data(), f.rows(), diagonals.data(), diagonals.rows()));
  return diagonals;
}

// In some rows, which include both ends. The errors are over each row's squared norm, which is 1 unless it is a pencil.
void expect_those_of_q(const EigenHandle& eig, const Matrix<double>& f, const Matrix<double>& diagonals) {
  const Index n = diagonals.rows();
  const Index rows = std::min<Index>(n, kSanitized ? 5 : 24);
  Matrix<Complex> x(n, rows);
  const auto row = [&](Index k) { return k * (n - 1) / (rows - 1); };
  for (Index k = 0; k < rows; ++k) x(row(k), k) = 1;
  ok(sdc_apply_Q(eig.get(), 'C', SDC_C128, rows, x.data(), n, x.data(), n));
  for (Index j = 0; j < f.cols(); ++j) {
    const double limit = bound(n) * get(eig, "condition") * largest_entry<double>(f.view().col_range(j, 1));
    for (Index k = 0; k < rows; ++k) {
      Long sum = 0;
      for (Index l = 0; l < f.rows(); ++l) sum += static_cast<Long>(f(l, j)) * abs2(x(l, k));
      const double mass = f.rows() < n ? 1 : abs2(frobenius_norm<Complex>(x.view().col_range(k, 1)));
      ASSERT_LE(wide::abs(diagonals(row(k), j) - sum), limit * mass) << "function " << j << ", row " << row(k);
    }
  }
}

// With all the time that it wants, and f at the scale that it needs.
std::optional<DiagonalStatistics> through_poles(const EigenHandle& eig, Matrix<double> f) {
  for (Index j = 0; j < f.cols(); ++j) {
    const View<double> column = f.view().col_range(j, 1);
    scale_by_power_of_two(column, -exponent_of(largest_entry<double>(column)));
  }
  Context context({});
  Matrix<double> diagonals(f.rows(), f.cols());
  const auto found = diagonals_through_poles(eig->value, f, diagonals.view(), 100, context);
  if (found) expect_those_of_q(eig, f, diagonals);
  return found;
}

HssHandle chain_with(const std::vector<double>& d, double even, double odd) {
  std::vector<double> e(d.size());
  for (std::size_t i = 0; i < e.size(); ++i) e[i] = i % 2 == 0 ? even : odd;
  return create(sdc_hss_create_tridiagonal, SDC_F64, std::ssize(d), d.data(), e.data(), nullptr);
}

EigenHandle divided(const HssHandle& a) { return solve(a, Settings().text("method", "superdc")); }

TEST(Functions, PolesServeEveryKindOfMatrix) {
  for (const Constructor constructor : {Constructor::kTridiagonal, Constructor::kBanded, Constructor::kLowRank,
                                        Constructor::kArrowhead, Constructor::kKernel, Constructor::kToeplitz}) {
    for (const bool is_complex : {false, true}) {
      const Recipe recipe{
          .constructor = constructor, .n = 750, .is_complex = is_complex, .scale = 1e200, .with_entries = false};
      SCOPED_TRACE(recipe);
      const EigenHandle eig = divided(make_sample(recipe).build(Settings().text("method", "superdc")));
      const auto found = through_poles(eig, values_on(eig, {[](double x) { return 0.1 / (x + 0.1); },
                                                            [](double x) { return 1 / (1 + abs2(10 * x - 3)); }}));
      EXPECT_GT(found.value_or(DiagonalStatistics{}).shifts, 0);
    }
  }
}

TEST(Functions, PolesServePencilsAndLoadedBands) {
  const HssHandle stiffness = chain_with(std::vector(kLong, 2.0), -1, -1);
  std::vector<double> masses(kLong);
  for (Index i = 0; i < kLong; ++i) masses[i] = 400 + 100 * std::sin(as_real(i));
  for (const double coupling : {0, 100}) {
    const EigenHandle eig =
        divided(create(sdc_hss_create_pencil, stiffness.get(), chain_with(masses, coupling, coupling).get(), nullptr));
    const Matrix<double> f = values_on(eig, {occupation});
    EXPECT_TRUE(through_poles(eig, f));
    const EigenHandle loaded = saved_and_loaded(eig);
    // A file holds no matrix, but a band can be worked out.
    EXPECT_EQ(through_poles(loaded, f).has_value(), coupling == 0);
    expect_those_of_q(loaded, f, diagonals_of(loaded, f));
  }
}

// Each site of a half-filled dimerised chain holds half a particle.
TEST(Functions, AStepInAGapTakesFewShifts) {
  constexpr Index kN = kSanitized ? 6000 : 20000;
  const EigenHandle eig = solve(chain_with(std::vector(kN, 0.0), -1.2, -0.8));
  const Matrix<double> density = diagonals_of(eig, values_on(eig, {[](double x) { return x < 0.5 ? 2e-200 : 0; }}));
  for (Index i = 0; i < kN; ++i) ASSERT_NEAR(density(i, 0) / 2e-200, 0.5, bound(kN)) << i;
  EXPECT_LE(last_statistic("diagonal_shifts"), 16);
  EXPECT_LT(last_statistic("diagonal_rows"), 200);
  // The solve's statistics are still there.
  EXPECT_EQ(last_statistic("n"), kN);
}

// The lowest states are localised, and 1 / (x + 1e-6) magnifies the errors of their eigenvalues a millionfold.
TEST(Functions, SensitiveRowsComeFromQ) {
  const Matrix<double> disorder = Random(1).normal_matrix<double>(kLong, 1);
  const EigenHandle eig = divided(chain_with({disorder.data(), disorder.data() + kLong}, 0.3, 0.3));
  const Matrix<double> f = values_on(eig, {[](double x) { return 1e-6 / (x + 1e-6); }});
  Context context({});
  Matrix<double> diagonal(kLong, 1);
  ASSERT_TRUE(diagonals_through_poles(eig->value, f, diagonal.view(), 100, context));
  const Matrix<double> q = dense_q<double>(eig);
  for (Index i = 0; i < kLong; ++i) {
    double sum = 0;
    for (Index k = 0; k < kLong; ++k) sum += f(k, 0) * abs2(q(i, k));
    ASSERT_NEAR(diagonal(i, 0), sum, bound(kLong)) << i;
  }
}

TEST(Functions, ALooseSolveStillGivesTheDiagonalOfItsOwnQ) {
  const Matrix<double> disorder = Random(2).normal_matrix<double>(kLong, 1);
  for (const double tol : {1e-5, 1e-11, 1e-14}) {
    const EigenHandle eig = solve(chain_with({disorder.data(), disorder.data() + kLong}, 1, 1),
                                  Settings().text("method", "superdc").real("tol", tol));
    const Matrix<double> f = values_on(eig, {occupation});
    EXPECT_FALSE(through_poles(eig, f) && tol > 1e-6);
    expect_those_of_q(eig, f, diagonals_of(eig, f));
  }
}

// Narrow windows, of which some runs of eigenvalues see none, one or several; and noise, which has no fit.
TEST(Functions, ManyShareOnePassOverQ) {
  Random random(1);
  std::vector<Function> windows;
  for (const double centre : {0.1, 0.5, 0.51, 0.52, 0.9})
    windows.emplace_back([=, &random](double x) { return random.normal() * std::exp(-abs2((x - centre) / 0.003)); });
  std::vector<Function> with_noise = windows;
  with_noise.emplace_back([&](double) { return 1e250 * random.normal(); });
  const HssHandle band = create_band(random_band<double>(kLong, 2, 1), 2);
  const HssHandle small = create_band(random_band<Complex>(300, 2, 1), 2);
  const HssHandle toeplitz = make_sample({Constructor::kToeplitz, 300}).build();
  const Matrix<double> full = random_band<double>(300, 299, 1);
  const HssHandle dense = create(sdc_hss_create, SDC_F64, 'L', 300, full.data(), 300, nullptr);
  const std::array all{divided(band),
                       divided(small),
                       divided(toeplitz),
                       solve(small, Settings().text("method", "lapack")),
                       solve(dense, Settings().text("eigenvectors", "factored")),
                       solve_range(band, 20, 30)};
  for (const EigenHandle& eig : all) {
    for (const auto& functions : {windows, with_noise}) {
      const Matrix<double> f = values_on(eig, functions);
      expect_those_of_q(eig, f, diagonals_of(eig, f));
      EXPECT_EQ(last_statistic("diagonal_rows"), get(eig, "n"));
    }
  }
}

TEST(Functions, AnUpdateForgetsTheOldMatrix) {
  const EigenHandle eig = divided(chain_with(std::vector(kLong, 2.0), -1, -1));
  std::vector<double> z(kLong);
  z[0] = 1;
  sdc_eigen* out = nullptr;
  ok(sdc_eig_update(eig.get(), SDC_F64, 1, z.data(), kLong, z.data(), nullptr, &out));
  const EigenHandle updated(out);
  std::vector<double> diagonal = eigenvalues(updated);
  ok(sdc_function_diagonal(updated.get(), diagonal.data(), diagonal.data()));
  EXPECT_NEAR(diagonal[0], 3, 4 * bound(kLong));
  EXPECT_NEAR(diagonal[1], 2, 4 * bound(kLong));
}

TEST(Functions, RefuseBadInput) {
  const EigenHandle eig = solve(chain_with({1, 2, 3}, 1, 1));
  std::vector<double> f{1, 1, 1, 1, NAN, 1};
  EXPECT_TRUE(refused(sdc_function_diagonals(eig.get(), 2, f.data(), 3, f.data(), 3), SDC_ERR_NOT_FINITE, "f(1, 1)"));
  EXPECT_TRUE(refused(sdc_function_diagonals(eig.get(), 1, f.data(), 2, f.data(), 3), SDC_ERR_ARGUMENT, "ldf"));
  EXPECT_TRUE(refused(sdc_function_diagonals(eig.get(), 1, f.data(), 3, nullptr, 3), SDC_ERR_ARGUMENT, "diagonals"));
  EXPECT_TRUE(refused(sdc_function_diagonals(eig.get(), -1, f.data(), 3, f.data(), 3), SDC_ERR_ARGUMENT, "count"));
  ok(sdc_function_diagonals(eig.get(), 0, nullptr, 3, nullptr, 3));
}

}  // namespace
}  // namespace sdc::test
