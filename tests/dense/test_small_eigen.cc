#include "dense/blas.h"
#include "dense/small_eigen.h"
#include "support/reference.h"
#include "support/simd_targets.h"

namespace sdc::test {
namespace {

// Full, graded up or down, nearly the identity, of rank one, sparse, or zero.
template <class T>
Matrix<T> awkward_matrix(Index n, int kind, Random& random) {
  Matrix<T> a = random_band<T>(n, n, random.bits());
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) {
      const double unit = i == j ? 1 : 0;
      const double depth = as_real(i + j) / as_real(n);
      a(i, j) = std::array<T, 7>{a(i, j),
                                 a(i, j) * std::pow(1e-120, depth),
                                 a(i, j) * std::pow(1e-9, 2 - depth),
                                 unit + kEps * a(i, j),
                                 1,
                                 random.uniform() < 0.1 ? a(i, j) : 0,
                                 0}[kind];
      a(j, i) = conjugate(a(i, j));
    }
  }
  return a;
}

template <class T>
void check_small_eigen(const Matrix<T>& a, int exponent) {
  const Index n = a.rows();
  // Whatever must not be read is NaN.
  Matrix<T> padded(n + 1, n);
  fill(padded.view(), NAN);
  const View<T> q = padded.view().row_range(0, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) q(i, j) = PowerOfTwo(exponent)(a(i, j));
    if constexpr (kIsComplex<T>) q(j, j).imag(NAN);
  }
  std::vector<double> alone(n);
  std::vector<double> w(n);
  eigh_small(q, alone.data(), false);
  eigh_small(q, w.data(), true);
  ASSERT_EQ(w, alone);
  ASSERT_TRUE(std::ranges::is_sorted(w));
  std::ranges::transform(w, w.begin(), PowerOfTwo(-exponent));
  const std::vector<double> expected = lapack_eigenvalues(a);
  const double allowed = bound(n) / 2 * std::max(-expected.front(), expected.back());
  for (Index k = 0; k < n; ++k) ASSERT_NEAR(w[k], expected[k], allowed);
  Matrix<T> scaled(q);
  for (Index i = 0; i < n * n; ++i) scaled.data()[i] *= w[i / n];
  ASSERT_LE(distance<T>(product<T>(a, q), scaled), allowed);
  ASSERT_LE(distance<T>(product<T>(q, Op::kAdjoint, q, Op::kNone), Matrix<T>::identity(n)), bound(n) / 2);
}

TEST(SmallEigen, KeepsHalfThePromiseAtEveryOrderAndScale) {
  on_every_target([] {
    Random random(1);
    for (int trial = 0; trial < 3 * kSmallEigenOrder; ++trial) {
      SCOPED_TRACE(trial);
      const Index n = 1 + trial % (trial < kSmallEigenOrder ? kSmallEigenOrder : 17);
      const int exponent = std::array{0, 1010, -900}[trial % 3];
      check_small_eigen(awkward_matrix<double>(n, trial % 7, random), exponent);
      check_small_eigen(awkward_matrix<Complex>(n, trial % 7, random), exponent);
    }
  });
}

TEST(SmallEigen, TakesSubnormalAndHugeEntries) {
  for (const double unit : {0x1p-1074, 0x1p1021}) {
    std::array a{5 * unit, 2 * unit, 2 * unit, 2 * unit};
    std::array<double, 2> w{};
    eigh_small<double>({a.data(), 2, 2, 2}, w.data(), true);
    EXPECT_NEAR(w[0] / unit, 1, 8 * kEps);
    EXPECT_NEAR(w[1] / unit, 6, 8 * kEps);
    EXPECT_NEAR(a[2] / a[3], 2, 8 * kEps);
  }
}

}  // namespace
}  // namespace sdc::test
