// error_bound, unresolved and the warning about graded matrices; divisions and repairs.
#include "dense/orthogonality.h"
#include "runtime/context.h"
#include "support/sparse.h"

namespace sdc::test {
namespace {

constexpr Index kN = 200;

// The second difference, with a wall of that height in its first row.
Matrix<double> walled(double wall, double ends = 2) {
  Matrix<double> a(kN, kN);
  for (Index i = 0; i < kN; ++i) {
    a(i, i) = i == 0 || i == kN - 1 ? ends : 2;
    if (i > 0) a(i, i - 1) = a(i - 1, i) = -1;
  }
  a(0, 0) += wall;
  return a;
}

TEST(Resolution, TheBoundIsThePromiseTimesTheNorm) {
  const double norm = 2 + 2 * std::cos(M_PI / (kN + 1));
  for (const double tol : {0.0, 1e-9}) {
    const EigenHandle eig = solve(create_band(walled(0), 1, Settings().real("tol", tol)));
    EXPECT_NEAR(get(eig, "error_bound") / (bound(kN) + 10 * tol), norm, 1e-6);
    EXPECT_EQ(get(eig, "unresolved"), 0);
    EXPECT_STREQ(sdc_last_warning(), "");
  }
}

TEST(Resolution, AHardWallIsWarnedOfWhereTheMethodIsNamed) {
  const Matrix<double> a = walled(1e16);
  for (const HssHandle& form :
       {create_band(a, 1), create_band(a, 3), create(sdc_hss_create, SDC_F64, 'L', kN, a.data(), kN, nullptr)}) {
    const EigenHandle eig = solve(form, Settings().text("method", "lapack"));
    EXPECT_EQ(get(eig, "unresolved"), kN - 1);
    EXPECT_EQ(get(eig, "graded"), 1);
    std::vector<double> w(kN);
    ok(sdc_eigvals(form.get(), Settings().text("method", "superdc"), w.data()));
    EXPECT_EQ(last_statistic("unresolved"), kN - 1);
    EXPECT_NE(std::string(sdc_last_warning()).find("199 of its eigenvalues"), std::string::npos);
  }
  EXPECT_EQ(sdc_eigvals(nullptr, nullptr, nullptr), SDC_ERR_ARGUMENT);
  EXPECT_STREQ(sdc_last_warning(), "");
  EXPECT_THROW(last_statistic("n"), std::runtime_error);
}

TEST(Resolution, AnIntervalCountsOnlyItsOwnEigenvalues) {
  sdc_eigen* top = nullptr;
  ok(sdc_eig_interval(create_band(walled(1e16), 1).get(), 1e15, 1e17, nullptr, &top));
  EXPECT_EQ(get(EigenHandle(top), "unresolved"), 0);
  EXPECT_STREQ(sdc_last_warning(), "");
}

TEST(Resolution, APenaltyAddedByAnUpdateIsWarnedOf) {
  const EigenHandle eig = solve(create_band(walled(0), 1));
  Matrix<double> z(kN, 1);
  z(0, 0) = 1;
  for (const double penalty : {1.0, 1e16}) {
    sdc_eigen* made = nullptr;
    ok(sdc_eig_update(eig.get(), SDC_F64, 1, z.data(), kN, &penalty, nullptr, &made));
    const EigenHandle updated(made);
    EXPECT_GT(get(updated, "error_bound"), get(eig, "error_bound"));
    EXPECT_EQ(get(updated, "graded"), penalty > 1 ? 1 : 0);
  }
}

TEST(Resolution, SingularMatricesAndDecayingSpectraGetNoWarning) {
  EXPECT_EQ(get(solve(create_band(walled(0, 1), 1)), "unresolved"), 1);
  EXPECT_STREQ(sdc_last_warning(), "");
  Matrix<double> with_zero_row = walled(0);
  with_zero_row(0, 0) = with_zero_row(0, 1) = with_zero_row(1, 0) = 0;
  EXPECT_EQ(get(solve(create_band(with_zero_row, 1)), "unresolved"), 1);
  EXPECT_STREQ(sdc_last_warning(), "");
  const Matrix<double> points = Random(1).normal_matrix<double>(1, kN);
  EXPECT_GT(get(solve(create(sdc_hss_create_kernel, "gaussian", 1.0, kN, 1, points.data(), nullptr)), "unresolved"),
            100);
  EXPECT_STREQ(sdc_last_warning(), "");
}

TEST(Resolution, DivisionsCountTheBlocksThatWereSplit) {
  const HssHandle a = create_band(walled(0), 1);
  EXPECT_EQ(get(solve(a, Settings().text("method", "lapack")), "divisions"), 0);
  EXPECT_EQ(get(solve(a, Settings().text("method", "spectral")), "divisions"), 0);
  EXPECT_EQ(get(solve(a, Settings().text("method", "superdc").integer("leaf_size", kN)), "divisions"), 0);
  EXPECT_EQ(get(solve(a, Settings().text("method", "superdc").integer("leaf_size", kN / 4)), "divisions"), 3);
}

TEST(Resolution, ARepairOfOrthogonalityIsCounted) {
  const Context context({});
  auto q = Matrix<double>::identity(50);
  restore_orthogonality(q.view());
  EXPECT_EQ(context.repairs(), 0);
  q(3, 4) = 1e-11;
  restore_orthogonality(q.view());
  EXPECT_EQ(context.repairs(), 1);
  EXPECT_NEAR(q(3, 4) + q(4, 3), 0, 1e-16);
}

}  // namespace
}  // namespace sdc::test
