// Method "spectral" and the projectors, through the C interface, against closed forms and dense LAPACK.
#include <numbers>

#include "dense/concatenate.h"
#include "dense/dense_eigen.h"
#include "dense/factorizations.h"
#include "hodlr/from_hss.h"
#include "matrix/band_form.h"
#include "solver/spectral/band_qr.h"
#include "solver/spectral/basis.h"
#include "solver/spectral/estimates.h"
#include "support/reference.h"

namespace sdc::test {
namespace {

constexpr double kPromise = 1e-7;

Settings by_spectral(Index leaf_size = 24) {
  return Settings().text("method", "spectral").integer("leaf_size", leaf_size).integer("threads", 2);
}

Matrix<double> laplacian(Index n, double scale = 1) {
  Matrix<double> a(n, n);
  for (Index i = 0; i < n; ++i) {
    a(i, i) = 2 * scale;
    if (i > 0) a(i, i - 1) = a(i - 1, i) = -scale;
  }
  return a;
}

double laplacian_eigenvalue(Index k, Index n) { return 2 - 2 * std::cos(std::numbers::pi * (k + 1) / (n + 1)); }

template <class T>
HssHandle create_dense(const Matrix<T>& a) {
  return create(sdc_hss_create, kScalar<T>, 'L', a.rows(), a.data(), a.ld(), Settings().integer("leaf_size", 20));
}

template <class T>
::testing::AssertionResult solves(const Matrix<T>& a, const HssHandle& handle, const Settings& settings,
                                  double promise = kPromise, Index least_splits = 2) {
  const EigenHandle eig = solve(handle, settings);
  if (get(eig, "method") != 3) return ::testing::AssertionFailure() << "another method ran";
  if (get(eig, "divisions") < least_splits) return ::testing::AssertionFailure() << get(eig, "divisions") << " splits";
  return accurate(a, eig, promise, promise);
}

using ProjectorHandle = std::unique_ptr<sdc_projector, decltype(&sdc_projector_destroy)>;

ProjectorHandle projector(const HssHandle& a, double shift, const Settings& settings = by_spectral()) {
  sdc_projector* p = nullptr;
  ok(sdc_projector_create(a.get(), shift, settings, &p));
  return {p, sdc_projector_destroy};
}

double statistic(const ProjectorHandle& p, const char* key) {
  double value = 0;
  ok(sdc_projector_get(p.get(), key, &value));
  return value;
}

// On the eigenvectors from LAPACK with eigenvalues under the shift.
template <class T>
Matrix<T> dense_projector(Matrix<T> a, double shift) {
  std::vector<double> w(a.rows());
  eigh(a.view(), w.data(), true);
  const View<const T> below = a.view().col_range(0, std::lower_bound(w.begin(), w.end(), shift) - w.begin());
  return product<T>(below, Op::kNone, below, Op::kAdjoint);
}

template <class T>
void expect_projector(const ProjectorHandle& p, const Matrix<T>& expected, double error = kPromise) {
  const Index n = expected.rows();
  Matrix<T> entries = Matrix<T>::identity(n);
  ok(sdc_projector_apply(p.get(), kScalar<T>, n, entries.data(), entries.ld(), entries.data(), entries.ld()));
  EXPECT_LT(distance<T>(entries, expected), error);
  std::vector<double> diagonal(n);
  ok(sdc_projector_diagonal(p.get(), diagonal.data()));
  double trace = 0;
  for (Index i = 0; i < n; ++i) {
    EXPECT_NEAR(diagonal[i], std::real(expected(i, i)), error) << i;
    trace += std::real(expected(i, i));
  }
  EXPECT_NEAR(statistic(p, "trace"), trace, error);
  EXPECT_EQ(statistic(p, "count"), std::round(trace));
}

template <class T>
class SpectralTest : public ::testing::Test {};
using Scalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(SpectralTest, Scalars, );

TYPED_TEST(SpectralTest, StackedBandQrIsAQrFactorisation) {
  using T = TypeParam;
  Context context({});
  for (const Index kd : {0, 1, 5}) {
    const Index n = 83;
    Matrix<T> a = random_band<T>(n, kd, 3);
    Matrix<T> storage(kd + 1, n);
    for (Index j = 0; j < n; ++j) std::copy_n(&a(j, j), std::min(kd + 1, n - j), &storage(0, j));
    const BandForm<T> band(storage, 10);
    const auto q = spectral::stacked_band_qr(*band.band(), 0.25, 8,
                                             hodlr::from_hss(*band.as_hss(10, context), 10, {&context, 1}), context);
    const Matrix<T> q1 = hodlr::Ref<T>(q[0]).to_dense();
    const Matrix<T> q2 = hodlr::Ref<T>(q[1]).to_dense();
    const Matrix<T> both = stacked<T>(q1, q2);
    EXPECT_LT(distance<T>(product<T>(both, Op::kAdjoint, both, Op::kNone), Matrix<T>::identity(n)), 1e-13);
    for (Index i = 0; i < n; ++i) a(i, i) -= 0.25;
    hodlr::scale(a.view(), 8);
    EXPECT_LT(distance<T>(product<T>(a, q2), q1), 1e-12);  // Q_2 is the inverse of R
    EXPECT_LE(q[0].rank(), 2 * kd);
  }
}

TYPED_TEST(SpectralTest, SolvesBandMatricesOfAnyOrder) {
  using T = TypeParam;
  for (const auto& [n, kd, leaf] :
       {std::array<Index, 3>{0, 0, 1}, {1, 0, 1}, {2, 1, 1}, {17, 16, 1}, {40, 0, 3}, {150, 3, 0}, {260, 3, 24}}) {
    const Matrix<T> a = random_band<T>(n, kd, 5);
    EXPECT_TRUE(solves(a, create_band(a, kd), by_spectral(leaf), kPromise, leaf > 0 ? ceil_div(n, leaf) - 1 : 0)) << n;
  }
}

TYPED_TEST(SpectralTest, SolvesAKernelMatrixWithAGradedSpectrum) {
  using T = TypeParam;
  const Index n = 200;
  Matrix<T> a(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      a(i, j) = 1 / (1 + abs2((i - j) / 20.0));
      if constexpr (kIsComplex<T>) a(i, j) *= std::polar(1.0, 0.01 * (i * i - j * j));
    }
  }
  EXPECT_TRUE(solves(a, create_dense(a), by_spectral()));
}

TYPED_TEST(SpectralTest, ProjectsThroughEveryTransform) {
  using T = TypeParam;
  const Index n = 130;
  const Matrix<T> band = random_band<T>(n, 2, 9);
  expect_projector(projector(create_band(band, 2), 0.3), dense_projector(band, 0.3));
  const Matrix<T> tridiagonal = random_band<T>(n, 1, 9);
  expect_projector(projector(create_band(tridiagonal, 1), -1), dense_projector(tridiagonal, -1));

  Random random(4);
  const Matrix<double> d = random.normal_matrix<double>(n, 1);
  const Matrix<T> z = random.normal_matrix<T>(n, 1);
  const double weight = 0.1;
  const HssHandle update =
      create(sdc_hss_create_lowrank, kScalar<T>, n, d.data(), 1, z.data(), n, &weight, by_spectral());
  expect_projector(projector(update, 0.2), dense_projector(dense_matrix<T>(update), 0.2));
  Matrix<T> column = random.normal_matrix<T>(n, 1);
  column(0, 0) = 1;
  const HssHandle toeplitz = create(sdc_hss_create_toeplitz, kScalar<T>, n, column.data(), by_spectral());
  expect_projector(projector(toeplitz, 0.5), dense_projector(dense_matrix<T>(toeplitz), 0.5));
  EXPECT_TRUE(solves(dense_matrix<T>(toeplitz), toeplitz, by_spectral()));
}

TEST(Spectral, CountsItsSplits) {
  const auto splits = [](const Matrix<double>& a, Index leaf_size) {
    return get(solve(create_band(a, 1), by_spectral(leaf_size)), "divisions");
  };
  // Every split leaves one more block, and with leaves of one row each block is an eigenvalue.
  EXPECT_EQ(splits(laplacian(12), 1), 11);
  EXPECT_EQ(splits(laplacian(100), 99), 1);
  EXPECT_EQ(splits(laplacian(100), 100), 0);
  EXPECT_EQ(splits(laplacian(100), 0), 0);
  EXPECT_EQ(splits(Matrix<double>::identity(100), 8), 0);
}

TEST(Spectral, FollowsTolAndScale) {
  for (const double tol : {1e-4, 1e-7, 1e-13, 1e-16}) {
    const Matrix<double> a = laplacian(200);
    EXPECT_TRUE(solves(a, create_band(a, 1), by_spectral().real("tol", tol), 1000 * tol)) << tol;
  }
  for (const double scale : {1e300, 1e-300}) {
    std::vector<double> w(100);
    ok(sdc_eigvals(create_band(laplacian(100, scale), 1).get(), by_spectral(), w.data()));
    for (Index k = 0; k < 100; ++k) EXPECT_NEAR(w[k] / scale, laplacian_eigenvalue(k, 100), kPromise);
  }
}

TEST(Spectral, WorksAtAnySelectionThreshold) {
  const Matrix<double> a = laplacian(200);
  for (const double threshold : {1e-9, 0.1, 0.999}) {
    EXPECT_TRUE(
        solves(a, create_band(a, 1), by_spectral().real("selection_threshold", threshold).integer("oversampling", 0)))
        << threshold;
  }
}

TEST(Spectral, RangeCorrectionFindsWhatSelectionMisses) {
  Context context({});
  // Every diagonal entry is far under the threshold.
  const auto p = hodlr::Hodlr<double>::leaf(dense_projector(laplacian(100), laplacian_eigenvalue(4, 100) + 1e-3), true);
  const Matrix<double> q = hodlr::Ref<double>(spectral::range_basis(p, 5, 0.4, {&context, 1e-12})).to_dense();
  EXPECT_LT(distance<double>(product<double>(q, Op::kNone, q, Op::kAdjoint), p.dense), 1e-12);
}

TEST(Spectral, SurvivesShiftsThatMeetNoGap) {
  // The median of the diagonal is an eigenvalue.
  const Matrix<double> odd = laplacian(101);
  EXPECT_TRUE(solves(odd, create_band(odd, 1), by_spectral()));
  // Clusters larger than a leaf, as wide as the glue.
  for (const double glue : {0.0, 1e-14, 1e-9, 1e-6}) {
    Matrix<double> a = laplacian(150);
    for (Index i = 3; i < 150; i += 3) a(i, i - 1) = a(i - 1, i) = glue;
    EXPECT_TRUE(solves(a, create_band(a, 1), by_spectral())) << glue;
  }
  for (const Matrix<double>& a : {Matrix<double>(90, 90), Matrix<double>::identity(90)}) {
    EXPECT_TRUE(solves(a, create_band(a, 1), by_spectral(), kPromise, 0));
  }
}

// Lanczos runs out of directions after a step for each cluster, and is then left with rounding errors.
TYPED_TEST(SpectralTest, TheExtentOfTightClustersStaysInsideTheSpectrum) {
  using T = TypeParam;
  Context context({});
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const auto n = static_cast<Index>(17 + random.bits() % 30);
    const auto outliers = static_cast<Index>(seed % 3);
    const double width = std::ldexp(kEps, static_cast<int>(random.bits() % 6));
    const Matrix<T> q = qr(random.normal_matrix<T>(n, n)).q;
    Matrix<T> stretched = q;
    for (Index k = 0; k < n; ++k) {
      hodlr::scale(stretched.view().col_range(k, 1), k < outliers ? 1.5 : 1 + width * random.uniform());
    }
    const auto a = hodlr::Hodlr<T>::leaf(product<T>(stretched, Op::kNone, q, Op::kAdjoint), true);
    const spectral::Extent extent = spectral::spectrum_extent(a, {&context, 1e-10});
    ASSERT_NEAR(extent.low, 1, 1e-12) << seed;
    ASSERT_NEAR(extent.high, outliers > 0 ? 1.5 : 1, 1e-12) << seed;
  }
}

TEST(Spectral, AnIntervalSkipsTheOtherHalves) {
  const Index n = 300;
  const Matrix<double> a = laplacian(n);
  const HssHandle handle = create_band(a, 1);
  const double infinity = std::numeric_limits<double>::infinity();
  const double whole_bytes = get(solve(handle, by_spectral()), "bytes");
  for (const auto& [lo, hi] : {std::pair{0.5, 0.8}, {1.9, 2.1}, {-infinity, 0.01}, {3.5, infinity}, {5.0, 6.0}}) {
    sdc_eigen* made = nullptr;
    ok(sdc_eig_interval(handle.get(), lo, hi, by_spectral(), &made));
    const EigenHandle eig(made);
    std::vector<double> expected;
    for (Index k = 0; k < n; ++k) {
      if (const double w = laplacian_eigenvalue(k, n); lo < w && w <= hi) expected.push_back(w);
    }
    const std::vector<double> w = eigenvalues(eig);
    ASSERT_EQ(w.size(), expected.size()) << lo;
    const Index count = std::ssize(w);
    Matrix<double> q(n, count);
    ok(sdc_eigenvectors(made, 0, count, SDC_F64, q.data(), n));
    EXPECT_LT(distance<double>(product<double>(q, Op::kAdjoint, q, Op::kNone), Matrix<double>::identity(count)),
              kPromise);
    const Matrix<double> image = product<double>(a, q);
    for (Index k = 0; k < count; ++k) {
      EXPECT_NEAR(w[k], expected[k], kPromise);
      hodlr::scale(q.view().col_range(k, 1), expected[k]);
    }
    EXPECT_LT(distance<double>(image, q), kPromise);
    EXPECT_LT(get(eig, "bytes"), whole_bytes / 2);
  }
}

TEST(Spectral, SavesTheSameBitsWhateverTheThreads) {
  const Matrix<Complex> a = random_band<Complex>(150, 2, 11);
  const EigenHandle eig = solve(create_band(a, 2), by_spectral());
  Index size = 0;
  ok(sdc_eigen_serialize(eig.get(), nullptr, 0, &size));
  std::vector<char> bytes(size);
  ok(sdc_eigen_serialize(eig.get(), bytes.data(), size, &size));
  sdc_eigen* loaded = nullptr;
  ok(sdc_eigen_deserialize(bytes.data(), size, &loaded));
  const Matrix<Complex> q = dense_q<Complex>(solve(create_band(a, 2), by_spectral().integer("threads", 1)));
  EXPECT_EQ(distance<Complex>(dense_q<Complex>(EigenHandle(loaded)), q), 0);
}

TEST(Spectral, ObeysLimitsAndCancellation) {
  const HssHandle a = create_band(laplacian(200), 1);
  sdc_eigen* eig = nullptr;
  EXPECT_TRUE(refused(sdc_eig(a.get(), by_spectral().integer("max_rank", 4), &eig), SDC_ERR_RANK, "max_rank"));
  EXPECT_TRUE(
      refused(sdc_eig(a.get(), by_spectral().integer("max_memory", 100000), &eig), SDC_ERR_MEMORY, "max_memory"));
  const Settings cancelling = by_spectral();
  ok(sdc_options_set_progress(
      cancelling, [](void*, const char*, double fraction) -> int32_t { return fraction > 0.2; }, nullptr));
  EXPECT_TRUE(refused(sdc_eig(a.get(), cancelling, &eig), SDC_ERR_CANCELLED, "cancelled"));
}

TEST(Projector, ResolvesGapsFarBelowThoseThatBreakPlainCholeskySteps) {
  const Index n = 120;
  const Matrix<double> a = laplacian(n);
  const Matrix<double> expected = dense_projector(a, laplacian_eigenvalue(40, n) + 1e-3);
  for (const HssHandle& handle : {create_band(a, 1), create_dense(a)}) {
    const double shift = laplacian_eigenvalue(40, n) + 1e-11;
    expect_projector(projector(handle, shift, by_spectral().real("tol", 1e-13)), expected, 1e-10);
    sdc_projector* p = nullptr;
    EXPECT_TRUE(refused(sdc_projector_create(handle.get(), shift, by_spectral(), &p), SDC_ERR_NO_CONVERGENCE, "gap"));
    EXPECT_EQ(p, nullptr);
  }
}

TEST(Projector, HandlesShiftsOutsideTheSpectrumAndTinyOrders) {
  for (const Index n : {0, 1, 60}) {
    const HssHandle a = create_band(laplacian(n, 1e-200), 1);
    expect_projector(projector(a, 1e300), Matrix<double>::identity(n));
    expect_projector(projector(a, -1e-200), Matrix<double>(n, n));
    expect_projector(projector(create_band(Matrix<double>(n, n), 0), 1e-300), Matrix<Complex>::identity(n));
  }
}

TEST(Projector, RefusesBadArguments) {
  const HssHandle a = create_band(random_band<Complex>(10, 2, 1), 2);
  sdc_projector* out = nullptr;
  EXPECT_TRUE(refused(sdc_projector_create(nullptr, 0, nullptr, &out), SDC_ERR_ARGUMENT, "a is NULL"));
  EXPECT_TRUE(refused(sdc_projector_create(a.get(), std::nan(""), nullptr, &out), SDC_ERR_NOT_FINITE, "shift"));
  const HssHandle zero = create_band(Matrix<double>(5, 5), 0);
  EXPECT_TRUE(refused(sdc_projector_create(zero.get(), 0, nullptr, &out), SDC_ERR_NO_CONVERGENCE, "gap"));
  const ProjectorHandle p = projector(a, 0);
  std::vector<double> x(20);
  EXPECT_TRUE(refused(sdc_projector_apply(p.get(), SDC_F64, 1, x.data(), 10, x.data(), 10), SDC_ERR_ARGUMENT, "type"));
  EXPECT_TRUE(refused(sdc_projector_apply(p.get(), SDC_C128, 1, x.data(), 9, x.data(), 10), SDC_ERR_ARGUMENT, "ldx"));
  EXPECT_TRUE(refused(sdc_projector_diagonal(p.get(), nullptr), SDC_ERR_ARGUMENT, "diagonal"));
  EXPECT_TRUE(refused(sdc_projector_get(p.get(), "colour", x.data()), SDC_ERR_ARGUMENT, "colour"));
}

}  // namespace
}  // namespace sdc::test
