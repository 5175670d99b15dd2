// Matrices of high rank, solved through a band: every call on the decomposition, against LAPACK.
#include <numbers>

#include "capi/handles.h"
#include "dense/blas.h"
#include "support/reference.h"

namespace sdc::test {
namespace {

template <class T>
class ThroughBand : public ::testing::Test {};
using ThroughBandScalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(ThroughBand, ThroughBandScalars);

Settings through(Index width) {
  Settings settings;
  static_cast<sdc_options*>(settings)->value.band_width = width;
  return settings;
}

bool plan_has(const char* step) { return std::string(sdc_last_plan()).find(step) != std::string::npos; }

template <class T>
HssHandle dense(const Matrix<T>& a, char uplo = 'L') {
  return create(sdc_hss_create, kScalar<T>, uplo, a.rows(), a.data(), a.ld(), nullptr);
}

template <class T>
Matrix<T> entries(const EigenHandle& eig) {
  Matrix<T> q(static_cast<Index>(get(eig, "n")), static_cast<Index>(get(eig, "count")));
  ok(sdc_eigenvectors(eig.get(), 0, q.cols(), kScalar<T>, q.data(), q.ld()));
  return q;
}

// Those from `first` on of A x = w B x, for a B with a norm and a condition near 1.
template <class T>
void expect_pairs(const Matrix<T>& a, const Matrix<T>& b, const std::vector<double>& all, Index first,
                  const EigenHandle& eig) {
  const double norm = std::max(-all.front(), all.back());
  const double limit = bound(a.rows()) * get(eig, "condition");
  const std::vector<double> w = eigenvalues(eig);
  const Matrix<T> q = entries<T>(eig);
  Matrix<T> bq = product<T>(b, q);
  EXPECT_LE(distance<T>(product<T>(q, Op::kAdjoint, bq, Op::kNone), Matrix<T>::identity(q.cols())), limit);
  for (Index k = 0; k < q.cols(); ++k) {
    ASSERT_NEAR(w[k], all[first + k], limit * norm);
    for (Index i = 0; i < q.rows(); ++i) bq(i, k) *= w[k];
  }
  EXPECT_LE(distance<T>(product<T>(a, q), bq), limit * norm);
  EXPECT_LE(distance<T>(dense_q<T>(eig), q), limit);
}

TYPED_TEST(ThroughBand, EveryCallTakesTheFactoredQ) {
  using T = TypeParam;
  constexpr Index kN = 150;
  Matrix<T> a = random_band<T>(kN, kN - 1, 1);
  const HssHandle handle = dense(a, 'U');
  const EigenHandle eig = solve(handle, through(4));
  EXPECT_TRUE(plan_has("reduction to a band")) << sdc_last_plan();
  EXPECT_EQ(get(eig, "method"), 4);
  EXPECT_TRUE(accurate(a, eig));
  expect_pairs(a, Matrix<T>::identity(kN), lapack_eigenvalues(a), 0, eig);

  const Matrix<T> q = entries<T>(eig);
  Matrix<T> rows(5, kN - 3);
  ok(sdc_eigenvector_block(eig.get(), 70, 5, 3, kN - 3, kScalar<T>, rows.data(), 5));
  EXPECT_LE(distance<T>(rows, q.view().block(70, 3, 5, kN - 3)), bound(kN));

  // With f(w) = w, both give A. Complex vectors pass through real reflectors too.
  const std::vector<double> w = eigenvalues(eig);
  const double limit = bound(kN) * std::max(-w.front(), w.back());
  std::vector<double> diagonal(kN);
  ok(sdc_function_diagonal(eig.get(), w.data(), diagonal.data()));
  for (Index i = 0; i < kN; ++i) ASSERT_NEAR(diagonal[i], std::real(a(i, i)), limit);
  const std::vector<Complex> f(w.begin(), w.end());
  Matrix<Complex> x = Matrix<Complex>::identity(kN);
  ok(sdc_apply_function(eig.get(), SDC_C128, f.data(), kN, x.data(), kN, x.data(), kN));
  EXPECT_LE(distance<Complex>(x, dense_matrix<Complex>(handle)), limit);

  const Matrix<T> z = Random(2).normal_matrix<T>(kN, 1);
  constexpr double kWeight = -0.25;
  sdc_eigen* updated = nullptr;
  ok(sdc_eig_update(eig.get(), kScalar<T>, 1, z.data(), kN, &kWeight, nullptr, &updated));
  gemm<T>(kWeight, z, Op::kNone, z, Op::kAdjoint, 1, a.view());
  EXPECT_TRUE(accurate(a, EigenHandle(updated)));
}

TYPED_TEST(ThroughBand, PartsOfTheSpectrum) {
  using T = TypeParam;
  constexpr Index kN = 200;
  const Matrix<T> a = random_band<T>(kN, kN - 1, 2);
  const Matrix<T> identity = Matrix<T>::identity(kN);
  const std::vector<double> all = lapack_eigenvalues(a);
  const HssHandle handle = dense(a);
  for (const char* use : {"factored", "explicit"}) {
    for (const Index count : {0, 1, 90}) {
      SCOPED_TRACE(count);
      const EigenHandle eig = solve_range(handle, 99, count, through(8).text("eigenvectors", use));
      ASSERT_EQ(get(eig, "count"), count);
      expect_pairs(a, identity, all, 99, eig);
      // A few columns are kept without the reflectors.
      EXPECT_TRUE(count != 1 || get(eig, "bytes") < 20 * kN * sizeof(T));
    }
  }
  sdc_eigen* part = nullptr;
  ok(sdc_eig_interval(handle.get(), (all[9] + all[10]) / 2, (all[59] + all[60]) / 2, through(8), &part));
  const EigenHandle interval(part);
  ASSERT_EQ(get(interval, "count"), 50);
  expect_pairs(a, identity, all, 10, interval);
}

TYPED_TEST(ThroughBand, ADensePencilAtAnyScale) {
  using T = TypeParam;
  constexpr Index kN = kIsComplex<T> ? 130 : 530;
  const Matrix<T> a = random_band<T>(kN, kN - 1, 3);
  Matrix<T> b = random_band<T>(kN, kN - 1, 4);
  scale_by_power_of_two(b.view(), -8);
  for (Index i = 0; i < kN; ++i) b(i, i) += 0.75 + as_real(i % 3) / 8;
  const HssHandle pencil = create(sdc_hss_create_pencil, dense(a).get(), dense(b, 'U').get(), nullptr);
  const std::vector<double> all = lapack_eigenvalues(dense_matrix<Complex>(dense(a)), dense_matrix<Complex>(dense(b)));
  expect_pairs(a, b, all, 0, solve_range(pencil, 0, 40, through(8)));

  Matrix<T> tiny = b;
  scale_by_power_of_two(tiny.view(), -901);
  std::vector<double> w(kN);
  ok(sdc_eigvals(create(sdc_hss_create_pencil, dense(a).get(), dense(tiny).get(), nullptr).get(), nullptr, w.data()));
  for (Index k = 0; k < kN; ++k) ASSERT_NEAR(std::ldexp(w[k], -901), all[k], 3 * bound(kN) * all.back());

  b(101, 100) = b(100, 101) = 2;
  sdc_hss* none = nullptr;
  EXPECT_TRUE(
      refused(sdc_hss_create_pencil(dense(a).get(), dense(b).get(), nullptr, &none), SDC_ERR_NOT_DEFINITE, "row 101"));
}

TYPED_TEST(ThroughBand, EigenvaluesOfAWideBand) {
  using T = TypeParam;
  constexpr Index kN = 240;
  const Matrix<T> a = random_band<T>(kN, 17, 5);
  const std::vector<double> expected = lapack_eigenvalues(a);
  std::vector<double> w(kN);
  ok(sdc_eigvals(create_band(a, 17).get(), through(8), w.data()));
  EXPECT_TRUE(plan_has("narrowing")) << sdc_last_plan();
  for (Index k = 0; k < kN; ++k) ASSERT_NEAR(w[k], expected[k], bound(kN) * expected.back());
}

// Two free grids of springs, weakly linked, so that two eigenvalues lie below the error bound.
TEST(ThroughBandSparse, SmallEigenvaluesStillGetTheirOwnDigits) {
  constexpr Index kSide = 20;
  constexpr Index kN = 2 * kSide * kSide;
  constexpr double kLink = 0x1p-45;
  Matrix<double> a(kN, kN);
  const auto spring = [&](Index i, Index j, double stiffness) {
    a(i, i) += stiffness;
    a(j, j) += stiffness;
    a(i, j) = a(j, i) = -stiffness;
  };
  for (Index i = 0; i < kN; i += 2) {
    spring(i, i + 1, kLink);
    for (const Index layer : {i, i + 1}) {
      if ((i / 2 + 1) % kSide != 0) spring(layer, layer + 2, 1);
      if (i + 2 * kSide < kN) spring(layer, layer + 2 * kSide, 1);
    }
  }
  const EigenHandle eig = solve(create_band(a, 2 * kSide), through(8).text("eigenvectors", "factored"));
  EXPECT_TRUE(plan_has("reduction to a band") && plan_has("refinement")) << sdc_last_plan();
  const std::vector<double> w = eigenvalues(eig);
  EXPECT_EQ(w[0], 0);
  EXPECT_NEAR(w[1], 2 * kLink, 1e-9 * kLink);
  // The second mode has the two layers move against each other.
  std::vector<double> mode(kN);
  ok(sdc_eigenvectors(eig.get(), 1, 1, SDC_F64, mode.data(), kN));
  for (Index i = 0; i < kN; ++i)
    ASSERT_NEAR(mode[i], (i % 2 == 0 ? 1 : -1) * std::copysign(std::pow(kN, -0.5), mode[0]), 1e-9);
}

// min(i, j) is the covariance of a random walk, and its eigenvalues have a closed form. Shuffling hides its structure.
TEST(ThroughBandCovariance, HasItsClosedFormTheSameBitsAndCanBeCancelled) {
  constexpr Index kN = 701;
  Matrix<double> a(kN, kN);
  for (Index j = 0; j < kN; ++j) {
    for (Index i = 0; i < kN; ++i) a(i, j) = as_real(1 + std::min(i * i * i % kN, j * j * j % kN));
  }
  const HssHandle handle = dense(a, 'F');
  const Settings settings = through(8).integer("threads", 2);
  const std::vector<double> w = eigenvalues(solve(handle, settings));
  for (Index k = 0; k < kN; ++k) {
    const double exact = 0.25 / abs2(std::sin(std::numbers::pi * as_real(2 * (kN - k) - 1) / (4 * kN + 2)));
    ASSERT_NEAR(w[k], exact, bound(kN) * w.back());
  }
  EXPECT_EQ(eigenvalues(solve(handle, settings)), w);

  sdc_eigen* eig = nullptr;
  EXPECT_TRUE(refused(sdc_eig(handle.get(), through(8).integer("max_memory", 3 * kN * kN), &eig), SDC_ERR_MEMORY,
                      "max_memory"));
  const auto stop = [](void*, const char* stage, double fraction) -> int32_t {
    return std::string_view(stage) == "reducing to a band" && fraction > 0 ? 1 : 0;
  };
  ok(sdc_options_set_progress(settings, stop, nullptr));
  EXPECT_EQ(sdc_eig(handle.get(), settings, &eig), SDC_ERR_CANCELLED);
}

}  // namespace
}  // namespace sdc::test
