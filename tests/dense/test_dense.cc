// The dense kernels that are our own: the QL iteration of the smallest leaves, and interpolation from a sketch.
#include "dense/blas.h"
#include "dense/interpolation.h"
#include "dense/small_tridiagonal.h"
#include "support/reference.h"

namespace sdc::test {
namespace {

TEST(SmallTridiagonal, IsAccurateForTiesTinyCouplingsAndAnyScale) {
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    const Index n = 1 + trial % kSmallTridiagonal;
    const double scale = std::array{1.0, 1e-140, 1e140}[trial % 3];
    Matrix<double> a(n, n);
    for (Index i = 0; i < n; ++i) {
      const double graded = std::pow(10, -20 * random.uniform());
      a(i, i) = scale * std::array{random.normal(), 1.0, graded, 0.0, 1.0}[trial % 5];
      const double coupling = std::array{random.normal(), kEps * random.uniform(), graded, 1.0, graded}[trial % 5];
      if (i > 0) a(i, i - 1) = a(i - 1, i) = scale * coupling;
    }
    Matrix<double> q = a;
    std::vector<double> w(n);
    eigh_small_tridiagonal(q.view(), w.data());
    ASSERT_TRUE(std::ranges::is_sorted(w));
    Matrix<double> scaled = q;
    for (Index i = 0; i < n * n; ++i) scaled.data()[i] *= w[i / n];
    ASSERT_LE(distance<double>(product<double>(a, q), scaled), bound(n) / 2 * std::max(-w.front(), w.back())) << trial;
    ASSERT_LE(distance<double>(product<double>(q, Op::kAdjoint, q, Op::kNone), Matrix<double>::identity(n)),
              bound(n) / 2)
        << trial;
  }
}

// A few rows carry most of the matrix, which is the hard case for a sparse sketch.
TEST(Interpolation, KeepsItsToleranceOnTallMatricesWithHeavyRows) {
  constexpr Index kRows = 6000;
  constexpr Index kColumns = 60;
  Random random(2);
  Matrix<double> a = random.normal_matrix<double>(kRows, kColumns);
  for (Index i = 0; i < kRows * kColumns; ++i) a.data()[i] *= std::pow(0.6, i % kRows) + 1e-14;
  Context context({});
  for (const double tolerance : {1e-2, 1e-6, 1e-9}) {
    const Interpolation found = interpolate_columns(a, std::vector<double>(kColumns, 1), tolerance, context);
    Matrix<double> kept(kRows, std::ssize(found.kept));
    for (Index k = 0; k < kept.cols(); ++k) std::copy_n(&a(0, found.kept[k]), kRows, &kept(0, k));
    Matrix<double> error = a;
    gemm<double>(-1, kept, Op::kNone, found.basis, Op::kTranspose, 1, error.view());
    EXPECT_LE(frobenius_norm<double>(error), 1.5 * tolerance);
    // Row i has a norm of about 8 * 0.6^i.
    EXPECT_LE(kept.cols(), std::log(tolerance / 8) / std::log(0.6) + 6);
  }
}

}  // namespace
}  // namespace sdc::test
