// The methods, through the C interface, against closed forms and dense LAPACK.
#include <numbers>

#include "dense/blas.h"
#include "eigmat/decomposition.h"
#include "support/reference.h"
#include "support/sanitized.h"
#include "support/simd_targets.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

Settings method(const char* name, Index leaf_size = 0) {
  return Settings().text("method", name).integer("leaf_size", leaf_size);
}

template <class Diagonal, class OffDiagonal>
Matrix<double> tridiagonal(Index n, const Diagonal& d, const OffDiagonal& e) {
  Matrix<double> a(n, n);
  for (Index i = 0; i < n; ++i) {
    a(i, i) = d(i);
    if (i + 1 < n) a(i + 1, i) = a(i, i + 1) = e(i);
  }
  return a;
}

HssHandle laplacian(Index n) {
  const std::vector<double> d(n, 3);
  const std::vector<double> e(n, -1);
  return create(sdc_hss_create_tridiagonal, SDC_F64, n, d.data(), e.data(), nullptr);
}

TEST(Methods, MatchTheClosedFormOfALongChain) {
  constexpr Index kOrder = kSanitized ? 10003 : 40003;
  const HssHandle a = laplacian(kOrder);
  for (const char* name : {"superdc", "arrowhead", "auto"}) {
    std::vector<double> w(kOrder);
    ok(sdc_eigvals(a.get(), method(name), w.data()));
    const EigenHandle eig = solve(a, method(name));
    const std::vector<double> with_q = eigenvalues(eig);
    std::vector<double> q(kOrder);
    ok(sdc_eigenvectors(eig.get(), kOrder / 2, 1, SDC_F64, q.data(), kOrder));
    for (Index k = 0; k < kOrder; ++k) {
      const Long angle = wide_pi() * (k + 1) / (kOrder + 1);
      ASSERT_NEAR(w[k], static_cast<double>(3 - 2 * wide::cos(angle)), 20 * kEps) << name;
      ASSERT_NEAR(with_q[k], static_cast<double>(3 - 2 * wide::cos(angle)), 20 * kEps) << name;
      // The middle eigenvector runs 1, 0, -1, 0.
      ASSERT_NEAR(std::abs(q[k]), k % 2 == 0 ? std::sqrt(2.0 / (kOrder + 1)) : 0, 1e-12) << name;
    }
    EXPECT_LT(get(eig, "bytes"), 1000.0 * kOrder);
    EXPECT_LT(get(eig, "iterations_mean"), 3.5);
  }
}

template <class T>
void expect_dense_route_is_accurate(Index n, Index kd) {
  const Matrix<T> a = random_band<T>(n, kd, 3);
  const HssHandle handle = create_band(a, kd);
  const EigenHandle eig = solve(handle);
  EXPECT_TRUE(accurate(a, eig)) << n;
  std::vector<double> w(n);
  ok(sdc_eigvals(handle.get(), nullptr, w.data()));
  const std::vector<double> right = lapack_eigenvalues(a);
  for (Index k = 0; k < n; ++k) ASSERT_NEAR(w[k], right[k], 80 * kEps * right.back()) << n;
}

// The orders straddle those at which the tridiagonal stage changes hands, and the ends of blocks of reflectors.
TEST(Methods, AutoKeepsThePromiseOnTheDenseRoute) {
  for (const Index n : {39, 40, 47, 48, 65, 66, 161, 290}) {
    expect_dense_route_is_accurate<double>(n, n - 1);
    expect_dense_route_is_accurate<Complex>(n, n / 8);
  }
}

TEST(Methods, KeepThePromiseOnHardTridiagonalMatrices) {
  const auto constant = [](double c) { return [c](Index) { return c; }; };
  const auto real = [](Index i) { return static_cast<double>(i); };
  Matrix<double> huge = random_band<double>(150, 1, 1);
  Matrix<double> tiny = huge;
  scale_by_power_of_two(huge.view(), 1000);
  scale_by_power_of_two(tiny.view(), -1000);
  std::vector<Matrix<double>> cases{
      huge,
      tiny,
      tridiagonal(100, constant(0), constant(0)),
      tridiagonal(250, constant(1), constant(1e-13)),
      tridiagonal(
          252, [&](Index i) { return std::abs(real(i % 21) - 10); }, [](Index i) { return i % 21 == 20 ? 1e-14 : 1; }),
      tridiagonal(
          300, [&](Index i) { return std::pow(0.8, real(i)); }, [&](Index i) { return std::pow(0.8, real(i) + 0.5); }),
      tridiagonal(
          300, [&](Index i) { return 1e8 * real(i % 2); }, constant(1)),
      tridiagonal(301, constant(0), [&](Index i) { return std::sqrt(real((i + 1) * (300 - i))); })};
  for (const Index n : {0, 1, 2, 3, 17}) cases.push_back(random_band<double>(n, 1, 2));
  for (const Matrix<double>& a : cases) {
    const HssHandle handle = create_band(a, 1);
    const std::vector<double> reference = lapack_eigenvalues(a);
    for (const Settings& settings :
         {method("superdc"), method("superdc", 1), method("arrowhead"), method("arrowhead", 1),
          method("arrowhead", 128), method("arrowhead", 200), method("lapack"), method("auto")}) {
      EXPECT_TRUE(accurate(a, solve(handle, settings)));
      std::vector<double> w(a.rows());
      ok(sdc_eigvals(handle.get(), settings, w.data()));
      const double limit = bound(a.rows()) * largest_magnitude(reference);
      for (Index k = 0; k < a.rows(); ++k) ASSERT_NEAR(w[k], reference[k], limit);
    }
  }
}

template <class T>
void check_bands() {
  for (const Index kd : {0, 1, 2, 7, 40}) {
    const Matrix<T> a = random_band<T>(203, kd, 3);
    const HssHandle handle = create_band(a, kd);
    EXPECT_LE(distance<T>(dense_matrix<T>(handle), a), 20 * kEps);
    EXPECT_EQ(get(handle, "rank"), kd);
    const std::vector<double> reference = lapack_eigenvalues(a);
    for (const Settings& settings : {method("superdc", 20), method("lapack")}) {
      EXPECT_TRUE(accurate(a, solve(handle, settings))) << kd;
      std::vector<double> w(a.rows());
      ok(sdc_eigvals(handle.get(), settings, w.data()));
      for (Index k = 0; k < a.rows(); ++k) ASSERT_NEAR(w[k], reference[k], bound(a.rows()) * reference.back());
    }
  }
}

TEST(Methods, SolveRealBands) { check_bands<double>(); }
TEST(Methods, SolveComplexBands) { check_bands<Complex>(); }

template <class T>
void check_stepwise_lapack() {
  const Matrix<T> a = random_band<T>(333, 300, 6);
  const HssHandle handle = create_band(a, 300);
  EXPECT_TRUE(accurate(a, solve(handle, method("lapack"))));
  const Settings cancelling = method("lapack");
  ok(sdc_options_set_progress(
      cancelling, [](void*, const char*, double done) { return int{done > 0 && done < 1}; }, nullptr));
  std::vector<double> w(a.rows());
  EXPECT_TRUE(refused(sdc_eigvals(handle.get(), cancelling, w.data()), SDC_ERR_CANCELLED, "progress"));
}

TEST(Methods, LapackRunsInStepsThatCanBeCancelled) {
  check_stepwise_lapack<double>();
  check_stepwise_lapack<Complex>();
}

TEST(Methods, AgreeOnEveryTargetAndScheme) {
  const Matrix<double> a = random_band<double>(260, 3, 4);
  const HssHandle handle = create_band(a, 3);
  on_every_target([&] { EXPECT_TRUE(accurate(a, solve(handle, method("superdc")))); });
  for (const char* scheme : {"middle_way", "fixed_weight", "gragg", "left", "right"}) {
    EXPECT_TRUE(accurate(a, solve(handle, method("superdc").text("secular", scheme)))) << scheme;
  }
}

// Updates that barely move the poles repeat the same roundings, so any bias in the column norms would add up.
TEST(Methods, StayOrthogonalThroughManySmallUpdates) {
  constexpr Index kOrder = 90;
  constexpr Index kRank = 80;
  const Matrix<double> d = Random(1).normal_matrix<double>(kOrder, 1);
  const Matrix<double> z = Random(2).normal_matrix<double>(kOrder, kRank);
  const std::vector<double> s(kRank, 1e-13);
  Matrix<double> a(kOrder, kOrder);
  gemm<double>(s[0], z, Op::kNone, z, Op::kAdjoint, 0, a.view());
  for (Index i = 0; i < kOrder; ++i) a(i, i) += d(i, 0);
  const HssHandle handle =
      create(sdc_hss_create_lowrank, SDC_F64, kOrder, d.data(), kRank, z.data(), kOrder, s.data(), nullptr);
  EXPECT_TRUE(accurate(a, solve(handle, method("superdc"))));
}

TEST(Methods, SolveArrowheadMatrices) {
  for (const Index n : {1, 2, 3, 250}) {
    Matrix<double> d = Random(1).normal_matrix<double>(n, 1);
    const Matrix<Complex> z = Random(2).normal_matrix<Complex>(n, 1);
    Matrix<Complex> a(n, n);
    for (Index i = 0; i < n; ++i) {
      a(n - 1, i) = z(i, 0);
      a(i, n - 1) = std::conj(z(i, 0));
      a(i, i) = d(i, 0) = i % 3 == 0 ? 0.25 : d(i, 0);
    }
    const HssHandle handle = create(sdc_hss_create_arrowhead, SDC_C128, n, d.data(), z.data(), nullptr);
    for (const char* name : {"arrowhead", "superdc", "lapack"}) EXPECT_TRUE(accurate(a, solve(handle, method(name))));
  }
}

TEST(Methods, TolBuysDeflation) {
  const Matrix<double> a = random_band<double>(400, 2, 5);
  const HssHandle handle = create_band(a, 2, Settings().real("tol", 1e-6));
  const EigenHandle loose = solve(handle, method("superdc"));
  const EigenHandle tight = solve(handle, method("superdc").real("deflation_tol", 0));
  EXPECT_TRUE(accurate(a, loose, 1e-5));
  EXPECT_TRUE(accurate(a, tight));
  EXPECT_GT(get(loose, "deflated_fraction"), get(tight, "deflated_fraction"));
  EXPECT_GT(get(tight, "norm_growth"), 0.3);
  EXPECT_LT(get(tight, "norm_growth"), 3);
}

// Each tol picks other nodes for the FMM, and eigenvalues alone use them in every sum.
TEST(Methods, EveryTolIsKeptWithAndWithoutQ) {
  constexpr Index kN = kSanitized ? 250 : 900;
  for (const Index kd : {1, 11}) {
    Matrix<double> a = random_band<double>(kN, kd, 3);
    for (Index i = kd; i < kN; ++i) a(i, i - kd) = a(i - kd, i) = 30;
    const std::vector<double> exact = lapack_eigenvalues(a);
    for (const double tol : {1e-3, 1e-6, 1e-7, 1e-11, 1e-13}) {
      const Settings settings = Settings().text("method", "superdc").real("tol", tol);
      EXPECT_TRUE(accurate(a, solve(create_band(a, kd), settings), 10 * tol)) << tol;
      std::vector<double> w(kN);
      ok(sdc_eigvals(create_band(a, kd).get(), settings, w.data()));
      for (Index k = 0; k < kN; ++k) ASSERT_NEAR(w[k], exact[k], (bound(kN) + 10 * tol) * exact.back()) << tol;
    }
  }
}

// A dense leaf of the same order would take most of this limit.
TEST(Methods, LeavesInBatchesReserveNoDenseBlock) {
  std::vector<double> w(1000);
  ok(sdc_eigvals(laplacian(1000).get(), method("arrowhead").integer("max_memory", 600000), w.data()));
  EXPECT_NEAR(w[0], 3 - 2 * std::cos(std::numbers::pi / 1001), 20 * kEps);
}

TEST(Methods, RefuseWhatTheyCannotDo) {
  sdc_eigen* eig = nullptr;
  const HssHandle band = create_band(random_band<double>(30, 2, 1), 2);
  EXPECT_TRUE(refused(sdc_eig(band.get(), method("arrowhead"), &eig), SDC_ERR_UNSUPPORTED, "superdc"));
  EXPECT_TRUE(refused(sdc_eig(band.get(), Settings().integer("max_rank", 1), &eig), SDC_ERR_RANK, "max_rank"));
  EXPECT_TRUE(refused(sdc_eig(laplacian(50000).get(), method("lapack").integer("max_memory", Index{1} << 50), &eig),
                      SDC_ERR_UNSUPPORTED, "32-bit"));
  EXPECT_TRUE(refused(sdc_eig(nullptr, nullptr, &eig), SDC_ERR_ARGUMENT, "a is NULL"));
  Matrix<double> overflowing(2, 2);
  fill(overflowing.view(), 1e308);
  EXPECT_TRUE(refused(sdc_eig(create_band(overflowing, 1).get(), nullptr, &eig), SDC_ERR_NOT_FINITE, "too large"));
  EXPECT_EQ(eig, nullptr);
}

TEST(Input, IsRefusedByName) {
  std::vector<double> x(40, 1);
  const double* p = x.data();
  sdc_hss* a = nullptr;
  EXPECT_TRUE(refused(sdc_hss_create_tridiagonal(SDC_F64, -1, p, p, nullptr, &a), SDC_ERR_ARGUMENT, "n is -1"));
  EXPECT_TRUE(refused(sdc_hss_create_tridiagonal(SDC_F64, 9, p, nullptr, nullptr, &a), SDC_ERR_ARGUMENT, "e is NULL"));
  EXPECT_TRUE(refused(sdc_hss_create_tridiagonal(7, 9, p, p, nullptr, &a), SDC_ERR_ARGUMENT, "type is 7"));
  EXPECT_TRUE(refused(sdc_hss_create_banded(SDC_F64, 'L', 9, 3, p, 2, nullptr, &a), SDC_ERR_ARGUMENT, "ldab"));
  EXPECT_TRUE(refused(sdc_hss_create_banded(SDC_F64, 'F', 9, 3, p, 4, nullptr, &a), SDC_ERR_ARGUMENT, "uplo"));
  x[7] = std::nan("");
  EXPECT_TRUE(refused(sdc_hss_create_tridiagonal(SDC_F64, 9, p, p, nullptr, &a), SDC_ERR_NOT_FINITE, "d[7]"));
  EXPECT_TRUE(refused(sdc_hss_create_banded(SDC_F64, 'u', 9, 3, p, 4, nullptr, &a), SDC_ERR_NOT_FINITE, "ab(3, 1)"));
  EXPECT_EQ(a, nullptr);
  const Settings settings;
  EXPECT_TRUE(refused(sdc_options_set_real(settings, "tolerance", 0.1), SDC_ERR_ARGUMENT, "tolerance"));
  EXPECT_TRUE(refused(sdc_options_set_real(settings, "tol", x[7]), SDC_ERR_ARGUMENT, "tol"));
  EXPECT_TRUE(refused(sdc_options_set_int(settings, "threads", -1), SDC_ERR_ARGUMENT, "threads"));
  EXPECT_TRUE(refused(sdc_options_set_string(settings, "secular", "newton"), SDC_ERR_ARGUMENT, "gragg"));
}

}  // namespace
}  // namespace sdc::test
