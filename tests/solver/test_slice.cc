// Ranges, intervals and counts, against closed forms and dense LAPACK. tests/capi holds them to long double.
#include <numbers>

#include "dense/blas.h"
#include "support/simd_targets.h"
#include "support/sparse.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Settings slicing() { return Settings().text("method", "slice"); }

// The second difference, with walls of that height added in its first and last rows.
HssHandle chain(Index n, double walls = 0) {
  std::vector<double> d(n, 2);
  const std::vector<double> e(n, -1);
  d.front() = d.back() = 2 + walls;
  return create(sdc_hss_create_tridiagonal, SDC_F64, n, d.data(), e.data(), nullptr);
}

double level(Index k, Index n) {
  return static_cast<double>(4 * wide::pow(wide::sin(wide_pi() * (k + 1) / (2 * n + 2)), 2));
}

template <class T>
void expect_part(const Matrix<T>& a, const EigenHandle& eig, Index first, Index count) {
  const std::vector<double> every = lapack_eigenvalues(a);
  const double limit = bound(a.rows()) * std::max(-every.front(), every.back());
  const std::vector<double> w = eigenvalues(eig);
  ASSERT_EQ(std::ssize(w), count);
  const Matrix<T> q = dense_q<T>(eig);
  Matrix<T> values(count, count);
  for (Index k = 0; k < count; ++k) {
    EXPECT_NEAR(w[k], every[first + k], limit);
    values(k, k) = w[k];
  }
  EXPECT_LE(distance<T>(product<T>(a, q), product<T>(q, values)), limit);
  EXPECT_LE(distance<T>(product<T>(q, Op::kAdjoint, q, Op::kNone), Matrix<T>::identity(count)), bound(a.rows()));
}

TEST(Slice, FindsAFewModesOfALongChainAndKeepsOnlyThem) {
  constexpr Index kN = 30000;
  const EigenHandle eig = solve_range(chain(kN), 0, 6, slicing());
  EXPECT_GT(get(eig, "shifts"), 0);
  EXPECT_LT(get(eig, "bytes"), 8.1 * 6 * kN);
  const std::vector<double> w = eigenvalues(eig);
  Matrix<double> q(kN, 6);
  ok(sdc_eigenvectors(eig.get(), 0, 6, SDC_F64, q.data(), kN));
  for (Index k = 0; k < 6; ++k) {
    EXPECT_NEAR(w[k], level(k, kN), 4 * kEps);
    for (Index i = 0; i < kN; i += 97) {
      const double exact = std::sqrt(2.0 / (kN + 1)) * std::sin(M_PI * (i + 1.0) * (k + 1.0) / (kN + 1));
      ASSERT_NEAR(q(i, k) * std::copysign(1.0, q(0, k)), exact, 1e-9);
    }
  }
}

template <class T>
void check_bands() {
  for (const Index kd : {0, 1, 2, 5, 9, 30}) {
    Matrix<T> a = random_band<T>(150, kd, 3);
    for (const bool has_zero_diagonal : {false, true}) {
      for (Index i = 0; i < 150 && has_zero_diagonal; ++i) a(i, i) = 0;
      expect_part(a, solve_range(create_band(a, kd), 70, 10, slicing()), 70, 10);
    }
  }
}

TEST(Slice, BandsOnEveryTarget) {
  on_every_target([] {
    check_bands<double>();
    check_bands<Complex>();
  });
}

// Copies of one block, joined so weakly that each eigenvalue is repeated to 15, 13 or 9 digits.
TEST(Slice, ARangeMayEndInsideACluster) {
  constexpr Index kBlock = 5;
  constexpr Index kN = 45 * kBlock;
  for (const Index kd : {1, 2}) {
    const Matrix<double> block = random_band<double>(kBlock, kd, 1);
    for (const double glue : {0.0, 1e-15, 1e-13, 1e-9}) {
      Matrix<double> a(kN, kN);
      for (Index i = 0; i < kN; i += kBlock) {
        copy(block.view(), a.view().block(i, i, kBlock, kBlock));
        if (i > 0) a(i, i - 1) = a(i - 1, i) = glue;
      }
      expect_part(a, solve_range(create_band(a, kd), 30, 70, slicing()), 30, 70);
    }
  }
}

TEST(Slice, ResolvesWhatLiesBetweenHardWalls) {
  constexpr Index kInside = 500;
  const HssHandle a = chain(kInside + 2, 1e30);
  const EigenHandle eig = solve_range(a, 0, 20);
  EXPECT_EQ(get(eig, "unresolved"), 0);
  EXPECT_STREQ(sdc_last_warning(), "");
  std::vector<double> w(kInside + 2);
  ok(sdc_eigvals(a.get(), slicing(), w.data()));
  for (Index k = 0; k < kInside; ++k) ASSERT_NEAR(w[k], level(k, kInside), 8 * kEps);
  solve(a, Settings().text("method", "superdc"));
  EXPECT_NE(std::string(sdc_last_warning()).find("slice"), std::string::npos);
}

// The square of the second difference, in a band with one huge row.
TEST(Slice, ResolvesAGradedBand) {
  constexpr Index kN = 60;
  Matrix<double> a(kN + 1, kN + 1);
  for (Index i = 0; i < kN; ++i) {
    a(i, i) = i == 0 || i == kN - 1 ? 5 : 6;
    a(i + 1, i) = a(i, i + 1) = -4;
    if (i > 0) a(i + 1, i - 1) = a(i - 1, i + 1) = 1;
  }
  a(kN, kN) = 1e25;
  const std::vector<double> w = eigenvalues(solve_range(create_band(a, 2), 0, 5));
  for (Index k = 0; k < 5; ++k) EXPECT_NEAR(w[k], level(k, kN) * level(k, kN), 16 * bound(kN));
}

TEST(Slice, GivesTheSameBitsOnAnyThreads) {
  for (const Index kd : {1, 4}) {
    const HssHandle a = create_band(random_band<double>(600, kd, 2), kd);
    const EigenHandle one = solve_range(a, 200, 25, slicing().integer("threads", 1));
    const EigenHandle three = solve_range(a, 200, 25, slicing().integer("threads", 3));
    EXPECT_EQ(eigenvalues(one), eigenvalues(three));
    EXPECT_EQ(distance<double>(dense_q<double>(one), dense_q<double>(three)), 0);
  }
}

TEST(Slice, AnIntervalIsOpenBelowAndClosedAbove) {
  const std::vector<double> d{3, 1, 2, 0, 2};
  const HssHandle a = create(sdc_hss_create_banded, SDC_F64, 'L', 5, 0, d.data(), 1, nullptr);
  for (const char* method : {"slice", "auto", "lapack"}) {
    std::vector<double> w(5);
    Index count = 0;
    ok(sdc_eigvals_interval(a.get(), 0, 2, Settings().text("method", method), w.data(), &count));
    w.resize(count);
    EXPECT_EQ(w, (std::vector<double>{1, 2, 2})) << method;
  }
  EXPECT_EQ(count_below(a, -kInfinity), 0);
  EXPECT_EQ(count_below(a, 1.5), 2);
  EXPECT_EQ(count_below(a, kInfinity), 5);
}

TEST(Slice, APartOfADenseMatrixKeepsOnlyItsColumns) {
  const Matrix<double> a = random_band<double>(200, 199, 1);
  const HssHandle handle = create(sdc_hss_create, SDC_F64, 'L', 200, a.data(), 200, nullptr);
  const EigenHandle eig = solve_range(handle, 150, 40);
  EXPECT_LT(get(eig, "bytes"), 8.5 * 200 * 40);
  expect_part(a, eig, 150, 40);
  const std::vector<double> w = eigenvalues(eig);
  EXPECT_EQ(count_below(handle, (w[0] + w[1]) / 2), 151);
}

TEST(Slice, RefusesWhatItCannotDo) {
  const HssHandle a = chain(20000);
  sdc_eigen* eig = nullptr;
  Index count = 0;
  EXPECT_TRUE(refused(sdc_eig_range(a.get(), 19999, 2, nullptr, &eig), SDC_ERR_ARGUMENT, "past the end"));
  EXPECT_TRUE(refused(sdc_eig_range(a.get(), -1, 2, nullptr, &eig), SDC_ERR_ARGUMENT, "first"));
  EXPECT_TRUE(refused(sdc_eigvals_range(a.get(), 0, 2, nullptr, nullptr), SDC_ERR_ARGUMENT, "w is NULL"));
  EXPECT_TRUE(refused(sdc_count_below(a.get(), std::nan(""), nullptr, &count), SDC_ERR_NOT_FINITE, "shift"));
  EXPECT_TRUE(refused(sdc_eig_range(a.get(), 0, 10000, slicing().integer("max_memory", 1 << 28), &eig), SDC_ERR_MEMORY,
                      "slice"));
  EXPECT_EQ(get(solve_range(a, 20000, 0), "count"), 0);
}

}  // namespace
}  // namespace sdc::test
