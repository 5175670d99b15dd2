// Products, filters and checks, and what is refused.
#include "dense/blas.h"
#include "support/rectangles.h"

namespace sdc::test {
namespace {

const std::array kSamples{Rectangle{Input::kBanded, 90, 87, 3, 0},     Rectangle{Input::kSparse, 60, 75, 1, 2, true},
                          Rectangle{Input::kToeplitz, 70, 50, 70, 50}, Rectangle{Input::kHankel, 40, 66, 40, 66, true},
                          Rectangle{Input::kEntries, 50, 50, 2, 50},   Rectangle{Input::kDense, 600, 30, 600, 30}};

Settings small_leaves() { return Settings().integer("leaf_size", 8); }

TEST(Using, ProductsWithTheMatrix) {
  for (const Rectangle& r : kSamples) {
    SCOPED_TRACE(r);
    const GeneralHandle a = r.create(small_leaves().text("method", "superdc"));
    for (const char trans : {'N', 'T', 'C'}) {
      Matrix<Complex> wanted = trans == 'N' ? r.entries() : adjoint<Complex>(r.entries());
      if (trans == 'T') conjugate_entries(wanted.view());
      const Matrix<Complex> x = Random(1).normal_matrix<Complex>(wanted.cols(), 3);
      Matrix<Complex> y(wanted.rows(), 3);
      ok(sdc_general_multiply(a.get(), trans, SDC_C128, 3, x.data(), x.rows(), y.data(), y.rows()));
      EXPECT_LE(distance<Complex>(y, product<Complex>(wanted, x)), 1e-11) << trans;
    }
  }
}

TEST(Using, TikhonovsFilterSolvesTheNormalEquations) {
  for (const Rectangle& r : kSamples) {
    SCOPED_TRACE(r);
    const SingularHandle svd = r.decompose(small_leaves());
    std::vector<double> f = singular_values(svd);
    for (double& s : f) s /= s * s + 1;
    const Matrix<Complex> a = r.entries();
    Matrix<Complex> b = Random(2).normal_matrix<Complex>(r.m, 2);
    Matrix<Complex> x(r.n, 2);
    ok(sdc_singular_filter(svd.get(), f.data(), SDC_C128, 2, b.data(), r.m, x.data(), r.n));
    gemm<Complex>(-1, a, Op::kNone, x, Op::kNone, 1, b.view());
    EXPECT_LE(distance<Complex>(product<Complex>(a, Op::kAdjoint, b, Op::kNone), x), 1e-11);
  }
}

TEST(Using, SomeColumnsAreThoseOfAll) {
  for (const Rectangle& r : kSamples) {
    const SingularHandle svd = r.decompose(small_leaves().text("method", r.m < 100 ? "superdc" : "auto"));
    for (const char side : {'U', 'V'}) {
      const Matrix<Complex> all = singular_vectors(svd, side);
      Matrix<Complex> some(all.rows() + 1, 3);
      ok(sdc_singular_vectors(svd.get(), side, 20, 3, SDC_C128, some.data(), some.rows()));
      EXPECT_LE(distance<Complex>(some.view().row_range(0, all.rows()), all.view().col_range(20, 3)), 1e-13) << r;
      EXPECT_EQ(some(all.rows(), 1), 0.0);
    }
  }
}

TEST(Using, TheCheckTellsRightFromWrong) {
  for (Rectangle r : kSamples) {
    const SingularHandle svd = r.decompose(small_leaves());
    double residual = 1, orthogonality = 1;
    ok(sdc_singular_check(svd.get(), r.create().get(), 0, nullptr, &residual, &orthogonality));
    EXPECT_LE(std::max(residual, orthogonality), bound(std::max(r.m, r.n))) << r;
    ++r.seed;
    ok(sdc_singular_check(svd.get(), r.create().get(), 0, nullptr, &residual, &orthogonality));
    EXPECT_GT(residual, 0.01) << r;
    ++r.m;
    EXPECT_EQ(sdc_singular_check(svd.get(), r.create().get(), 0, nullptr, &residual, &orthogonality), SDC_ERR_ARGUMENT);
  }
}

TEST(Using, BadInputIsRefusedByName) {
  std::array<double, 6> x{1, 2, 3, 4, 5, 6};
  std::array<double, 6> y{};
  const std::array<Index, 1> three{3};
  sdc_general* a = nullptr;
  EXPECT_TRUE(refused(sdc_general_create(SDC_F64, -1, 2, x.data(), 3, nullptr, &a), SDC_ERR_ARGUMENT, "m"));
  EXPECT_TRUE(refused(sdc_general_create(SDC_F64, 3, 2, x.data(), 2, nullptr, &a), SDC_ERR_ARGUMENT, "lda"));
  EXPECT_TRUE(
      refused(sdc_general_create_banded(SDC_F64, 3, 3, 1, 1, x.data(), 2, nullptr, &a), SDC_ERR_ARGUMENT, "ldab"));
  EXPECT_TRUE(refused(sdc_general_create_sparse(SDC_F64, 4, 3, 1, three.data(), three.data(), x.data(), nullptr, &a),
                      SDC_ERR_ARGUMENT, "3"));
  EXPECT_TRUE(refused(sdc_general_create_entries(
                          SDC_F64, 3, 2, [](auto...) { return 1; }, nullptr, nullptr, &a),
                      SDC_ERR_CALLBACK, "entries"));
  x[3] = NAN;
  EXPECT_EQ(sdc_general_create(SDC_F64, 3, 2, x.data(), 3, nullptr, &a), SDC_ERR_NOT_FINITE);
  EXPECT_EQ(sdc_general_create_hankel(SDC_F64, 3, 2, x.data(), nullptr, &a), SDC_ERR_NOT_FINITE);
  EXPECT_EQ(a, nullptr);

  const GeneralHandle small = Rectangle{Input::kDense, 3, 2, 3, 2, true}.create();
  EXPECT_TRUE(
      refused(sdc_svdvals(small.get(), Settings().text("method", "slice"), y.data()), SDC_ERR_UNSUPPORTED, "method"));
  const SingularHandle svd = decompose(small);
  EXPECT_TRUE(refused(sdc_singular_vectors(svd.get(), 'Q', 0, 1, SDC_C128, y.data(), 3), SDC_ERR_ARGUMENT, "side"));
  EXPECT_TRUE(refused(sdc_singular_vectors(svd.get(), 'U', 0, 1, SDC_F64, y.data(), 3), SDC_ERR_ARGUMENT, "complex"));
  EXPECT_EQ(sdc_singular_vectors(svd.get(), 'U', 2, 1, SDC_C128, y.data(), 3), SDC_ERR_ARGUMENT);
  EXPECT_EQ(sdc_singular_filter(svd.get(), &x[2], SDC_C128, 1, y.data(), 3, y.data(), 2), SDC_ERR_NOT_FINITE);
  const GeneralHandle wide = Rectangle{Input::kBanded, 200, 200, 9, 9}.create();
  std::vector<double> s(200);
  EXPECT_EQ(sdc_svdvals(wide.get(), Settings().integer("max_rank", 3), s.data()), SDC_ERR_RANK);
}

}  // namespace
}  // namespace sdc::test
