// A x = w B x for every way of giving A and B, against closed forms and LAPACK's zhegv.
#include "dense/blas.h"
#include "sample.h"

namespace sdc::test {
namespace {

using Dense = Matrix<Complex>;

HssHandle pencil_of(const HssHandle& a, const HssHandle& b, const sdc_options* opts = nullptr) {
  return create(sdc_hss_create_pencil, a.get(), b.get(), opts);
}

HssHandle sparse(const Dense& a, bool is_complex = false) {
  return sample_of(a, is_complex, Constructor::kSparse).build();
}

// Entries of about that size between each row i > 0 and row neighbour(i), which is skipped if negative.
Dense on_graph(Index n, double diagonal, bool is_complex, const std::function<Index(Index)>& neighbour) {
  Random random(static_cast<std::uint64_t>(diagonal));
  Dense a(n, n);
  for (Index i = 0; i < n; ++i) {
    a(i, i) += diagonal + random.uniform();
    const Index j = neighbour(i);
    if (j < 0 || j == i) continue;
    a(i, j) += std::polar(0.5 + random.uniform() / 2, is_complex ? random.normal() : 0);
    a(j, i) = std::conj(a(i, j));
  }
  return a;
}

Dense masses(Index n, Index distance, bool is_complex = false) {
  return on_graph(n, 4, is_complex, [=](Index i) { return i - distance; });
}

// Eigenpairs from `first` on. The tests' masses have a diagonal near 1 to 10, so errors are judged without scaling.
void expect_solves(const Dense& a, const Dense& b, const EigenHandle& eig, Index first = 0, double slack = 0) {
  const std::vector<double> every = lapack_eigenvalues(a, b);
  const std::vector<double> of_b = lapack_eigenvalues(b);
  const double limit = (bound(a.rows()) + slack) * of_b.back() / of_b.front();
  const double norm = std::max(-every.front(), every.back());
  const std::vector<double> w = eigenvalues(eig);
  const Dense q = dense_q<Complex>(eig);
  Dense values(q.cols(), q.cols());
  for (Index k = 0; k < q.cols(); ++k) {
    ASSERT_NEAR(w[k], every[first + k], limit * norm);
    values(k, k) = w[k];
  }
  const Dense weighted = product<Complex>(b, q);
  EXPECT_LE(distance<Complex>(product<Complex>(a, q), product<Complex>(weighted, values)),
            limit * norm * std::sqrt(of_b.front()));
  EXPECT_LE(distance<Complex>(product<Complex>(q, Op::kAdjoint, weighted, Op::kNone), Dense::identity(q.cols())),
            limit);
  Dense formed(q.rows(), q.cols());
  ok(sdc_eigenvectors(eig.get(), 0, q.cols(), SDC_C128, formed.data(), q.rows()));
  EXPECT_LE(distance<Complex>(formed, q), limit);
}

void expect_every_method_solves(const Dense& a, const Dense& b, const HssHandle& pencil) {
  const Index n = a.rows();
  for (const std::string method : {"superdc", "lapack", "spectral"}) {
    SCOPED_TRACE(method);
    expect_solves(a, b, solve(pencil, Settings().text("method", method.c_str()).integer("leaf_size", 8)), 0,
                  method == "spectral" ? 1e-7 : 0);
  }
  expect_solves(a, b, solve_range(pencil, n / 3, (n + 4) / 5, Settings().text("method", "slice")), n / 3);
}

TEST(Pencils, AnyMatrixWithADiagonalABandedOrAFullMass) {
  for (const Constructor constructor : constructors()) {
    for (const bool is_complex : {false, true}) {
      const Index n = is_complex ? 33 : 50;
      const Recipe recipe{constructor, n, is_complex};
      SCOPED_TRACE(recipe);
      const Sample a = make_sample(recipe);
      const HssHandle handle = a.build(Settings().integer("leaf_size", 8).text("method", "superdc"));
      for (const Index distance : {0, 2}) {
        const Dense b = masses(n, distance, !is_complex);
        expect_every_method_solves(a.rounded(), b, pencil_of(handle, sparse(b, !is_complex)));
      }
    }
  }
  Dense full = random_band<Complex>(70, 69, 1);
  for (Index i = 0; i < 70; ++i) full(i, i) += 40;
  const Dense a = masses(70, 1);
  const HssHandle pencil = pencil_of(sparse(a), sample_of(full, true, Constructor::kDense).build());
  EXPECT_EQ(get(pencil, "fallbacks"), 1);
  expect_every_method_solves(a, full, pencil);
}

TEST(Pencils, ACompressedMatrixStaysCompressed) {
  constexpr Index kN = 400;
  std::vector<double> points(kN);
  for (Index i = 0; i < kN; ++i) points[i] = static_cast<double>(i) / kN;
  const HssHandle kernel = create(sdc_hss_create_kernel, "exponential", 0.1, kN, 1, points.data(), nullptr);
  for (const Index distance : {0, 1, 3}) {
    const Dense b = masses(kN, distance, distance == 3);
    const HssHandle pencil = pencil_of(kernel, sparse(b, distance == 3));
    EXPECT_EQ(get(pencil, "fallbacks"), 0);
    EXPECT_LE(get(pencil, "rank"), 2 + 2 * distance);
    expect_solves(dense_matrix<Complex>(kernel), b, solve(pencil, Settings().text("method", "superdc")));
  }
}

TEST(Pencils, RingsTreesStarsAndShuffledChainsKeepALowRank) {
  constexpr Index kN = 101;
  const std::vector<std::function<Index(Index)>> graphs{
      [](Index i) { return (i + 1) % kN; }, [](Index i) { return (i - 1) / 2; },
      [](Index i) { return i == 7 ? -1 : 7; }, [](Index i) { return i == 0 ? -1 : (i + 37) % kN; }};
  for (const auto& graph : graphs) {
    for (const bool is_complex : {false, true}) {
      const Dense a = on_graph(kN, 0, is_complex, graph);
      const Dense b = on_graph(kN, 12, false, graph);
      const HssHandle pencil = pencil_of(sparse(a, is_complex), sparse(b));
      EXPECT_LE(get(pencil, "rank"), 6);
      EXPECT_EQ(get(pencil, "fallbacks"), 0);
      expect_every_method_solves(a, b, pencil);
    }
  }
}

TEST(Pencils, LinearElementsAtAnyScale) {
  static constexpr Index kN = 3000;
  const auto tridiagonal = [](double d, double e) {
    return create(sdc_hss_create_tridiagonal, SDC_F64, kN, std::vector<double>(kN, d).data(),
                  std::vector<double>(kN, e).data(), nullptr);
  };
  for (const auto& [of_a, of_b] : {std::pair{1.0, 1.0}, {1e300, 3e300}, {1e-300, 1e-290}}) {
    const HssHandle pencil = pencil_of(tridiagonal(2 * of_a, -of_a), tridiagonal(4 * of_b, of_b));
    EXPECT_EQ(get(pencil, "rank"), 1);
    const EigenHandle eig = solve(pencil);
    const std::vector<double> w = eigenvalues(eig);
    for (Index k = 0; k < kN; ++k) {
      const double cosine = std::cos(M_PI * (k + 1.0) / (kN + 1));
      ASSERT_NEAR(w[k] / (of_a / of_b), (1 - cosine) / (2 + cosine), bound(kN));
    }
    // The true condition number is 3, and the norm 2.
    EXPECT_NEAR(get(eig, "error_bound") / (of_a / of_b) / bound(kN), 5, 1);
    double residual = 1;
    double orthogonality = 1;
    ok(sdc_eigen_check(eig.get(), pencil.get(), 0, nullptr, &residual, &orthogonality));
    EXPECT_LE(std::max(residual, orthogonality), bound(kN));
  }
}

// The lowest modes are the inverses of the highest of the pencil (B, A), which LAPACK finds accurately.
TEST(Pencils, ATinyMassSpoilsNoLowMode) {
  constexpr Index kN = 90;
  const std::vector<std::function<Index(Index)>> graphs{[](Index i) { return i - 1; },
                                                        [](Index i) { return (i - 1) / 2; }};
  for (const auto& graph : graphs) {
    for (const Index distance : {0, 1}) {
      const Dense a = on_graph(kN, 5, false, graph);
      Dense b = distance == 0 ? masses(kN, 0) : on_graph(kN, 6, false, graph);
      for (Index i = 0; i < kN; ++i) {
        b(i, 30) *= 1e-10;
        b(30, i) *= 1e-10;
      }
      const std::vector<double> inverses = lapack_eigenvalues(b, a);
      const std::vector<double> w = eigenvalues(solve_range(pencil_of(sparse(a), sparse(b)), 0, 5));
      for (Index k = 0; k < 5; ++k) EXPECT_NEAR(w[k] * inverses[kN - 1 - k], 1, 1e-12) << distance;
      EXPECT_STREQ(sdc_last_warning(), "");
    }
  }
}

TEST(Pencils, ATinyMassSpoilsNoModeOfACompressedMatrix) {
  constexpr Index kN = 200;
  const Sample a = make_sample({.constructor = Constructor::kLowRank, .n = kN, .seed = 2});
  const Sample definite =
      make_sample({.constructor = Constructor::kLowRank, .n = kN, .seed = 2, .shift = 2 * a.largest_term + 20});
  for (const Index distance : {0, 1}) {
    Dense b = masses(kN, distance);
    for (Index i = 0; i < kN; ++i) {
      b(i, 30) *= 1e-10;
      b(30, i) *= 1e-10;
    }
    const HssHandle pencil = pencil_of(definite.build(), sparse(b));
    EXPECT_EQ(get(pencil, "fallbacks"), 0);
    const std::vector<double> inverses = lapack_eigenvalues(b, definite.rounded());
    const std::vector<double> w = eigenvalues(solve_range(pencil, 0, 5));
    for (Index k = 0; k < 5; ++k) EXPECT_NEAR(w[k] * inverses[kN - 1 - k], 1, 1e-12) << distance;
    const double top = lapack_eigenvalues(definite.rounded(), b).back();
    EXPECT_NEAR(eigenvalues(solve_range(pencil, kN - 1, 1))[0] / top, 1, 1e-12);
  }
}

TEST(Pencils, CallsOnADecompositionKeepTheirFormulas) {
  constexpr Index kN = 80;
  const Dense a = random_band<Complex>(kN, 2, 1);
  for (const Index distance_of_b : {0, 3}) {
    const Dense b = masses(kN, distance_of_b);
    const HssHandle pencil = pencil_of(create_band(a, 2), sparse(b));
    EXPECT_LE(distance<Complex>(dense_matrix<Complex>(pencil), a), bound(kN));
    const EigenHandle eig = solve(pencil, Settings().text("method", "superdc").integer("leaf_size", 8));

    Dense inverse = Dense::identity(kN);
    ok(sdc_solve(eig.get(), -10, SDC_C128, kN, inverse.data(), kN, inverse.data(), kN));
    Dense shifted = a;
    for (Index i = 0; i < kN * kN; ++i) shifted.data()[i] += 10.0 * b.data()[i];
    EXPECT_LE(distance<Complex>(product<Complex>(shifted, inverse), Dense::identity(kN)), 10 * bound(kN));
    std::vector<double> f = eigenvalues(eig);
    const auto negatives = std::ranges::count_if(f, [](double w) { return w < 0; });
    for (double& value : f) value = 1 / (value + 10);
    ok(sdc_function_diagonal(eig.get(), f.data(), f.data()));
    for (Index i = 0; i < kN; ++i) EXPECT_NEAR(f[i], inverse(i, i).real(), bound(kN));

    sdc_projector* projector = nullptr;
    ok(sdc_projector_create(pencil.get(), 0, nullptr, &projector));
    ok(sdc_projector_diagonal(projector, f.data()));
    sdc_projector_destroy(projector);
    const Dense q = dense_q<Complex>(eig);
    for (Index i = 0; i < kN; ++i)
      EXPECT_NEAR(f[i], abs2(frobenius_norm<Complex>(q.view().block(i, 0, 1, negatives))), 1e-7);

    const Dense z = Random(1).normal_matrix<Complex>(kN, 2);
    const std::array weights{0.5, 0.5};
    sdc_eigen* updated = nullptr;
    ok(sdc_eig_update(eig.get(), SDC_C128, 2, z.data(), kN, weights.data(), nullptr, &updated));
    Dense changed = a;
    gemm<Complex>(0.5, z, Op::kNone, z, Op::kAdjoint, 1, changed.view());
    expect_solves(changed, b, EigenHandle(updated));

    double residual = 0;
    double orthogonality = 0;
    ok(sdc_eigen_check(eig.get(), create_band(a, 2).get(), 0, nullptr, &residual, &orthogonality));
    EXPECT_GT(orthogonality, 0.1);
  }
}

TEST(Pencils, RefusalsNameTheirCause) {
  constexpr Index kN = 41;
  const HssHandle a = sparse(masses(kN, 1));
  sdc_hss* out = nullptr;
  const auto with_mass = [&](const HssHandle& b) { return sdc_hss_create_pencil(a.get(), b.get(), nullptr, &out); };
  // The joint order is not the caller's.
  Dense b = masses(kN, 20);
  b(33, 33) = 0;
  EXPECT_TRUE(refused(with_mass(sparse(b)), SDC_ERR_NOT_DEFINITE, "row 33,"));
  b(33, 33) = 1e-3;
  const sdc_status status = with_mass(sparse(b));
  EXPECT_TRUE(refused(status, SDC_ERR_NOT_DEFINITE, "row 33,") || refused(status, SDC_ERR_NOT_DEFINITE, "row 13,"));
  Dense free_chain(kN, kN);
  for (Index i = 0; i < kN; ++i) {
    free_chain(i, i) = i == 0 || i == kN - 1 ? 0.3 : 0.6;
    if (i > 0) free_chain(i, i - 1) = free_chain(i - 1, i) = -0.3;
  }
  EXPECT_TRUE(refused(with_mass(sparse(free_chain)), SDC_ERR_NOT_DEFINITE, "row 40,"));
  EXPECT_TRUE(refused(with_mass(sparse(masses(7, 1))), SDC_ERR_ARGUMENT, "order"));
  const HssHandle pencil = pencil_of(a, a);
  EXPECT_TRUE(refused(with_mass(pencil), SDC_ERR_ARGUMENT, "b is a pencil"));
  sdc_eigen* eig = nullptr;
  EXPECT_TRUE(
      refused(sdc_eig(pencil.get(), Settings().text("method", "arrowhead"), &eig), SDC_ERR_UNSUPPORTED, "arrowhead"));
}

TEST(Pencils, OfTheSmallestOrders) {
  for (const Index n : {0, 1, 2}) {
    const Dense a = masses(n, 1);
    const EigenHandle eig = solve(pencil_of(sparse(a), sample_of(a, false, Constructor::kDense).build()));
    ASSERT_EQ(get(eig, "count"), n);
    for (const double w : eigenvalues(eig)) EXPECT_NEAR(w, 1, bound(n));
  }
}

}  // namespace
}  // namespace sdc::test
