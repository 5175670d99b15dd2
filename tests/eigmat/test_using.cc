// "Using a decomposition", for each kind of factored Q, against dense arithmetic.
#include "dense/blas.h"
#include "support/reference.h"

namespace sdc::test {
namespace {

// Complex vectors serve real and complex decompositions alike.
using Dense = Matrix<Complex>;

struct Case {
  std::string name;
  HssHandle a;
  Settings settings;
};

std::vector<Case> cases() {
  std::vector<Case> all;
  const auto add = [&](const std::string& name, HssHandle a, const char* method) {
    all.push_back({name + " " + method, std::move(a), Settings().text("method", method).integer("leaf_size", 16)});
  };
  add("real band", create_band(random_band<double>(150, 3, 1), 3), "superdc");
  add("complex band", create_band(random_band<Complex>(131, 2, 2), 2), "superdc");
  add("complex band", create_band(random_band<Complex>(40, 2, 2), 2), "lapack");
  add("complex tridiagonal", create_band(random_band<Complex>(260, 1, 3), 1), "arrowhead");
  const Matrix<double> points = Random(4).normal_matrix<double>(1, 140);
  add("permuted", create(sdc_hss_create_kernel, "exponential", 0.5, 140, 1, points.data(), nullptr), "superdc");
  add("Toeplitz", create(sdc_hss_create_toeplitz, SDC_F64, 140, points.data(), all[0].settings), "superdc");
  return all;
}

template <class Check>
void for_each_case(const Check& check) {
  for (const Case& c : cases()) {
    SCOPED_TRACE(c.name);
    check(c, dense_matrix<Complex>(c.a), solve(c.a, c.settings));
  }
}

Dense block_of(const EigenHandle& eig, Index first_row, Index rows, Index first, Index count) {
  Dense v(rows, count);
  ok(sdc_eigenvector_block(eig.get(), first_row, rows, first, count, SDC_C128, v.data(), v.ld()));
  return v;
}

TEST(Using, EigenvectorsAreThoseOfTheFactoredQ) {
  for_each_case([](const Case&, const Dense& a, const EigenHandle& eig) {
    ASSERT_TRUE(accurate(a, eig));
    const Index n = a.rows();
    const Dense q = dense_q<Complex>(eig);
    for (const auto [first_row, rows, first, count] :
         {std::array<Index, 4>{0, n, 0, n}, {0, n, 5, 2}, {7, 30, 0, n}, {n - 2, 1, 3, n - 9}, {4, 9, n, 0}}) {
      EXPECT_LE(distance<Complex>(block_of(eig, first_row, rows, first, count),
                                  q.view().block(first_row, first, rows, count)),
                bound(n));
    }
    if (static_cast<sdc_scalar>(get(eig, "scalar")) != SDC_F64) return;
    Matrix<double> padded(n + 3, n);
    ok(sdc_eigenvectors(eig.get(), 0, n, SDC_F64, padded.data(), n + 3));
    EXPECT_LE(distance<double>(padded.view().row_range(0, n), dense_q<double>(eig)), bound(n));
    EXPECT_EQ(largest_entry<double>(padded.view().row_range(n, 3)), 0);
  });
}

TEST(Using, ProductsWorkInPlaceAtAnyScale) {
  for_each_case([](const Case&, const Dense& a, const EigenHandle& eig) {
    const Index n = a.rows();
    const Dense q = dense_q<Complex>(eig);
    for (const auto& [flag, op] : {std::pair('n', Op::kNone), {'T', Op::kTranspose}, {'c', Op::kAdjoint}}) {
      for (const int exponent : {0, 1000, -1000}) {
        const Dense x = Random(5).normal_matrix<Complex>(n, exponent == 0 ? 60 : 1);
        Dense y = x;
        scale_by_power_of_two(y.view(), exponent);
        ok(sdc_apply_Q(eig.get(), flag, SDC_C128, y.cols(), y.data(), n, y.data(), n));
        scale_by_power_of_two(y.view(), -exponent);
        EXPECT_LE(distance<Complex>(y, product<Complex>(q, op, x, Op::kNone)), 10 * bound(n)) << flag << exponent;
      }
    }
  });
}

TEST(Using, FunctionsAndSolvesMatchPolynomialsInA) {
  for_each_case([](const Case&, const Dense& a, const EigenHandle& eig) {
    const Index n = a.rows();
    const std::vector<double> w = eigenvalues(eig);
    const double norm = std::max(-w.front(), w.back());
    const Dense square = product<Complex>(a, a);
    std::vector<double> squares(n);
    std::vector<Complex> f(n);
    for (Index k = 0; k < n; ++k) f[k] = {0, squares[k] = w[k] * w[k]};
    std::vector<double> diagonal(n);
    ok(sdc_function_diagonal(eig.get(), squares.data(), diagonal.data()));
    for (Index i = 0; i < n; ++i) ASSERT_NEAR(diagonal[i], square(i, i).real(), bound(n) * norm * norm);

    const Dense x = Random(6).normal_matrix<Complex>(n, 2);
    Dense y(n, 2);
    ok(sdc_apply_function(eig.get(), SDC_C128, f.data(), 2, x.data(), n, y.data(), n));
    gemm<Complex>({0, -1}, square, Op::kNone, x, Op::kNone, 1, y.view());
    EXPECT_LE(frobenius_norm<Complex>(y), 10 * bound(n) * norm * norm);

    ok(sdc_solve(eig.get(), -2 * norm, SDC_C128, 2, x.data(), n, y.data(), n));
    Dense back = y;
    gemm<Complex>(1, a, Op::kNone, y, Op::kNone, 2 * norm, back.view());
    EXPECT_LE(distance<Complex>(back, x), 10 * bound(n));
    EXPECT_TRUE(refused(sdc_solve(eig.get(), w[0], SDC_C128, 2, x.data(), n, y.data(), n), SDC_ERR_SINGULAR, "shift"));
  });
}

TEST(Using, ASingularComplexShiftIsNamedWhole) {
  const std::array<double, 2> d{2, 2};
  const double e = 1;
  const EigenHandle eig = solve(create(sdc_hss_create_tridiagonal, SDC_F64, 2, d.data(), &e, nullptr));
  std::array<Complex, 2> x{1, 1};
  const auto solve_at = [&](double im) {
    return sdc_solve_complex(eig.get(), 3, im, SDC_C128, 1, x.data(), 2, x.data(), 2);
  };
  EXPECT_TRUE(refused(solve_at(1e-20), SDC_ERR_SINGULAR, "shift = 3 + 1e-20i is eigenvalue 1"));
  EXPECT_TRUE(refused(solve_at(-2.5e-17), SDC_ERR_SINGULAR, "shift = 3 - 2.5e-17i is eigenvalue 1"));
  EXPECT_TRUE(refused(sdc_solve(eig.get(), 3, SDC_F64, 1, d.data(), 2, x.data(), 2), SDC_ERR_SINGULAR,
                      "shift = 3 is eigenvalue 1"));
}

TEST(Using, UpdatesChainAndOutliveTheirParents) {
  for_each_case([](const Case&, Dense a, EigenHandle eig) {
    const Index n = a.rows();
    for (const std::uint64_t seed : {7, 8}) {
      const Dense z = Random(seed).normal_matrix<Complex>(n, 2);
      const std::array s{0.02, -0.01};
      for (Index j = 0; j < 2; ++j) {
        gemm<Complex>(s[j], z.view().col_range(j, 1), Op::kNone, z.view().col_range(j, 1), Op::kAdjoint, 1, a.view());
      }
      sdc_eigen* updated = nullptr;
      ok(sdc_eig_update(eig.get(), SDC_C128, 2, z.data(), n, s.data(), nullptr, &updated));
      eig.reset(updated);
    }
    EXPECT_TRUE(accurate(a, eig));
    EXPECT_LE(distance<Complex>(block_of(eig, 0, n, 0, n), dense_q<Complex>(eig)), bound(n));
  });
}

TEST(Using, AnIntervalIsOpenBelowAndClosedAbove) {
  for_each_case([](const Case& c, const Dense& a, const EigenHandle& eig) {
    const Index n = a.rows();
    const std::vector<double> w = eigenvalues(eig);
    sdc_eigen* made = nullptr;
    ok(sdc_eig_interval(c.a.get(), w[n - 21], w[n - 6], c.settings, &made));
    const EigenHandle part(made);
    ASSERT_EQ(eigenvalues(part), std::vector(w.end() - 20, w.end() - 5));
    const Dense q = dense_q<Complex>(part);
    EXPECT_LE(distance<Complex>(q, block_of(eig, 0, n, n - 20, 15)), bound(n));
    const std::vector<Complex> ones(15, 1);
    Dense projector = Dense::identity(n);
    ok(sdc_apply_function(part.get(), SDC_C128, ones.data(), n, projector.data(), n, projector.data(), n));
    EXPECT_LE(distance<Complex>(projector, product<Complex>(q, Op::kNone, q, Op::kAdjoint)), bound(n));
    EXPECT_TRUE(refused(sdc_solve(part.get(), 0, SDC_C128, 0, nullptr, n, nullptr, n), SDC_ERR_UNSUPPORTED, "all"));
  });
}

TEST(Using, TheCheckSeesOneWrongEntry) {
  Matrix<double> a = random_band<double>(300, 2, 9);
  const HssHandle right = create_band(a, 2);
  const EigenHandle eig = solve(right, Settings().text("method", "superdc"));
  double residual = 1;
  double orthogonality = 1;
  ok(sdc_eigen_check(eig.get(), right.get(), 0, nullptr, &residual, &orthogonality));
  EXPECT_LT(residual, bound(300));
  EXPECT_LT(orthogonality, bound(300));
  EXPECT_GT(orthogonality, kEps);

  a(100, 100) += 1e-6;
  ok(sdc_eigen_check(eig.get(), create_band(a, 2).get(), 20, nullptr, &residual, &orthogonality));
  const std::vector<double> w = eigenvalues(eig);
  const double expected = 1e-6 * largest_entry<double>(dense_q<double>(eig).view().row_range(100, 1));
  EXPECT_NEAR(residual * std::max(-w.front(), w.back()) / expected, 1, 0.01);
}

TEST(Using, BadArgumentsAreNamed) {
  const EigenHandle eig = solve(create_band(random_band<Complex>(10, 2, 1), 2));
  Dense x(10, 10);
  Complex* p = x.data();
  EXPECT_TRUE(refused(sdc_eigenvectors(eig.get(), 9, 2, SDC_C128, p, 10), SDC_ERR_ARGUMENT, "past the end"));
  EXPECT_TRUE(refused(sdc_eigenvectors(eig.get(), 0, 2, SDC_F64, p, 10), SDC_ERR_ARGUMENT, "SDC_C128"));
  EXPECT_TRUE(refused(sdc_apply_Q(eig.get(), 'X', SDC_C128, 1, p, 10, p, 10), SDC_ERR_ARGUMENT, "trans"));
  EXPECT_TRUE(refused(sdc_apply_Q(eig.get(), 'N', SDC_C128, 1, p, 10, p, 9), SDC_ERR_ARGUMENT, "ldy"));
  x(4, 1) = std::numeric_limits<double>::infinity();
  EXPECT_TRUE(refused(sdc_apply_Q(eig.get(), 'N', SDC_C128, 2, p, 10, p, 10), SDC_ERR_NOT_FINITE, "x(4, 1)"));
  double value = 0;
  EXPECT_TRUE(refused(sdc_eigen_get(eig.get(), "size", &value), SDC_ERR_ARGUMENT, "size"));
}

}  // namespace
}  // namespace sdc::test
