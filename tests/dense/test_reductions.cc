// Tiled products, and the reductions to a band that are made of them.
#include <utility>

#include "dense/band_narrowing.h"
#include "dense/band_reduction.h"
#include "dense/blocked_cholesky.h"
#include "dense/reflectors.h"
#include "dense/scan.h"
#include "matrix/structures.h"
#include "support/reference.h"
#include "support/simd_targets.h"

namespace sdc::test {
namespace {

template <class T>
class Reductions : public ::testing::Test {};
using Scalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(Reductions, Scalars);

// With a norm of about 1.
template <class T>
Matrix<T> unit_band(Index n, Index kd) {
  Matrix<T> a = random_band<T>(n, kd, n + kd);
  scale_by_power_of_two(a.view(), -exponent_of(3 * std::sqrt(as_real(2 * kd + 1))));
  return a;
}

template <class T>
Matrix<T> in_full(Matrix<T> lower) {
  const Band<T> band{std::move(lower)};
  Matrix<T> a(band.order(), band.order());
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) a(i, j) = band.entry(i, j);
  }
  return a;
}

TYPED_TEST(Reductions, TiledProductsAgreeWithBlasAtEveryEdge) {
  using T = TypeParam;
  on_every_target([] {
    Random random(1);
    PackedSpace<T> space;
    for (int trial = 0; trial < 90; ++trial) {
      // One size in turn is more than a packed block.
      const auto size = [&](int which) { return Index(random.bits() % 34) + (trial % 10 == which ? 370 : 0); };
      const Index m = size(0);
      const Index k = size(1);
      const Index n = size(2);
      const auto op_a = static_cast<Op>(trial % 3);
      const auto op_b = static_cast<Op>(trial / 3 % 3);
      const Matrix<T> a = op_a == Op::kNone ? random.normal_matrix<T>(m, k) : random.normal_matrix<T>(k, m);
      const Matrix<T> b = op_b == Op::kNone ? random.normal_matrix<T>(k, n) : random.normal_matrix<T>(n, k);
      // The border must stay as it is.
      Matrix<T> c = random.normal_matrix<T>(m + 2, n + 2);
      Matrix<T> expected = c;
      const bool adds = trial % 2 == 0;
      gemm<T>(-0.5, a, op_a, b, op_b, adds ? 1 : 0, expected.view().block(1, 1, m, n));
      tiled_gemm<T>(-0.5, a, op_a, b, op_b, adds ? Into::kAdd : Into::kOverwrite, c.view().block(1, 1, m, n), space);
      ASSERT_LE(distance<T>(c, expected), 20 * kEps * as_real(k + 1) * std::sqrt(m + 2)) << m << ' ' << k << ' ' << n;
    }
  });
}

TEST(Scan, FindsTheLargestEntryAndAnyThatIsNotFinite) {
  on_every_target([] {
    for (Index at = 0; at < 38; ++at) {
      Matrix<double> a(19, 2);
      a.data()[37 - at] = 1;
      for (const double entry : {-3.0, -HUGE_VAL, std::nan("")}) {
        a.data()[at] = entry;
        const double found = scan_largest(std::as_const(a).view());
        EXPECT_TRUE(is_finite(entry) ? found == 3 : std::isnan(found)) << at;
      }
    }
  });
}

TYPED_TEST(Reductions, BlockRowsHoldAHermitianMatrix) {
  using T = TypeParam;
  constexpr Index kN = 2 * kBlockRowHeight + 5;
  const Matrix<T> a = random_band<T>(kN, kN - 1, 1);
  const BlockRows<T> rows = block_rows_of<T>(a, 2);
  EXPECT_LE(rows.bytes(), block_rows_entries(kN) * sizeof(T));
  for (const auto& [row, col] : {std::pair<Index, Index>{0, 0}, {3, 362}, {700, 1}, {359, 361}}) {
    Matrix<T> block(kN - row, kN - col - 1);
    read_hermitian(rows, row, col, block.view());
    EXPECT_EQ(distance<T>(block, a.view().block(row, col, block.rows(), block.cols())), 0);
  }
  const Matrix<T> x = Random(1).normal_matrix<T>(kN, 3);
  Matrix<T> y(kN, 3);
  multiply_hermitian<T>(rows, x, y.view());
  EXPECT_LE(distance<T>(y, product<T>(a, x)), bound(kN) * kN);
}

// A H = H B and H^H H = I, on a few vectors and on enough for threads to take columns.
template <class T>
void expect_reduces(const Matrix<T>& a, Index width, int threads) {
  const Index n = a.rows();
  SCOPED_TRACE(testing::Message() << "n = " << n << ", width " << width << ", threads " << threads);
  BandReduction<T> reduced = reduce_to_band(block_rows_of<T>(a, 1), width, threads);
  const Matrix<T> b = in_full(std::move(reduced.band));
  const Reflectors<T> h(std::move(reduced.vectors), std::move(reduced.tau), threads);
  for (const Index cols : {2, 7, 64 * threads + 1}) {
    const Matrix<T> x = Random(cols).normal_matrix<T>(n, cols);
    Matrix<T> hx = x;
    Matrix<T> hbx = product<T>(b, x);
    h.apply(Op::kNone, hx.view(), threads);
    h.apply(Op::kNone, hbx.view(), threads);
    EXPECT_LE(distance<T>(product<T>(a, hx), hbx), bound(n) / 2 * std::sqrt(n));
    h.apply(Op::kAdjoint, hx.view(), threads);
    EXPECT_LE(distance<T>(hx, x), bound(n) / 2 * std::sqrt(n));
  }
}

TYPED_TEST(Reductions, ToABandAtAnyOrderAndWidth) {
  on_every_target([] {
    for (const auto& [n, width] : {std::pair<Index, Index>{2, 1}, {9, 8}, {25, 1}, {48, 8}, {75, 16}, {101, 29}})
      expect_reduces(unit_band<TypeParam>(n, n - 1), width, 1);
  });
  // A panel straddles two block rows, and the last of those is short.
  expect_reduces(unit_band<TypeParam>(kBlockRowHeight + 11, kBlockRowHeight), 16, 2);
  if (!kIsComplex<TypeParam>) expect_reduces(unit_band<TypeParam>(2 * kBlockRowHeight + 30, 700), 8, 3);
}

TYPED_TEST(Reductions, ToABandWithZeroAndVanishingColumns) {
  using T = TypeParam;
  constexpr Index kN = 60;
  Matrix<T> a(kN, kN);
  expect_reduces(a, 8, 1);
  fill(a.view(), 1.0 / kN);
  expect_reduces(a, 8, 1);
  a = unit_band<T>(kN, kN - 1);
  for (Index j = 0; j < kN; ++j) {
    for (Index i = 0; i < kN; ++i) a(i, j) *= std::pow(1e-5, std::abs(i - j) + 2 * kN - 2 - i - j);
  }
  expect_reduces(a, 8, 1);
}

TYPED_TEST(Reductions, ANarrowedBandKeepsItsEigenvaluesAndItsBitsOnAnyThreads) {
  using T = TypeParam;
  for (const auto& [n, kd, width] :
       {std::array<Index, 3>{3, 2, 1}, {40, 39, 8}, {64, 16, 8}, {97, 9, 8}, {150, 21, 4}, {203, 37, 16}}) {
    SCOPED_TRACE(n);
    const Matrix<T> a = unit_band<T>(n, kd);
    Matrix<T> band(kd + 1, n);
    for (Index j = 0; j < n; ++j) std::copy_n(&a(j, j), std::min(kd + 1, n - j), &band(0, j));
    const Matrix<T> narrow = narrowed_band<T>(band, width, 1);
    ASSERT_EQ(narrow.rows(), width + 1);
    EXPECT_EQ(distance<T>(narrow, narrowed_band<T>(band, width, 3)), 0);
    const std::vector<double> expected = lapack_eigenvalues(a);
    const std::vector<double> found = lapack_eigenvalues(in_full(narrow));
    for (Index k = 0; k < n; ++k) ASSERT_NEAR(found[k], expected[k], bound(n) / 2);
  }
}

TYPED_TEST(Reductions, BlockedCholeskyFactorsOrNamesThePivot) {
  using T = TypeParam;
  constexpr Index kN = kIsComplex<T> ? 200 : 470;
  Matrix<T> b = unit_band<T>(kN, kN - 1);
  for (Index i = 0; i < kN; ++i) b(i, i) += 2;
  Matrix<T> l = b;
  ASSERT_EQ(factor_cholesky(l.view(), 2), kN);
  for (Index j = 0; j < kN; ++j) std::fill_n(&l(0, j), j, T{});
  EXPECT_LE(distance<T>(product<T>(l, Op::kNone, l, Op::kAdjoint), b), bound(kN));
  b(150, 150) = 0;
  EXPECT_EQ(factor_cholesky(b.view(), 2), 150);
}

}  // namespace
}  // namespace sdc::test
