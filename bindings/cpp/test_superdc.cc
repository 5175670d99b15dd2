// The C++ wrapper, built against an installed library.
#include <gtest/gtest.h>
#include <pthread.h>
#include <unistd.h>

#include <cmath>
#include <numbers>
#include <superdc.hpp>
#include <thread>

namespace superdc {
namespace {

using Vector = std::vector<double>;
using ComplexVector = std::vector<Complex>;
constexpr Complex kI{0, 1};
constexpr Index kOrder = 40;

template <class T>
void expect_near(const std::vector<T>& found, const std::vector<T>& expected, double tolerance = 1e-12) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) EXPECT_LE(std::abs(found[i] - expected[i]), tolerance) << "at " << i;
}

void expect_is(const Matrix& a, const ComplexVector& expected) {
  const Index n = a.size();
  ComplexVector block(n * n);
  for (Index i = 0; i < n; ++i) block[i * (n + 1)] = 1;
  a.multiply(view(block, n, n), view(block, n, n));
  expect_near(block, expected);
}

sdc_status status_of(const std::function<void()>& call, const std::string& naming) {
  try {
    call();
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find(naming), std::string::npos) << error.what();
    return error.status();
  }
  return SDC_OK;
}

Matrix chain() { return Matrix::tridiagonal(Vector(kOrder, 3), Vector(kOrder - 1, -1)); }
double angle(Index k) { return std::numbers::pi * static_cast<double>(k + 1) / (kOrder + 1); }
Vector chain_values(Index count = kOrder) {
  Vector w(count);
  for (Index k = 0; k < count; ++k) w[k] = 3 - 2 * std::cos(angle(k));
  return w;
}

TEST(Solving, AComplexShift) {
  ComplexVector x{1.0, 1.0};
  eig(Matrix::tridiagonal(Vector{1, 2}, Vector{0})).solve(1.0 + kI, x, x);
  expect_near(x, {kI, 1.0 / (1.0 - kI)});
}

TEST(Pencils, GiveTheQuotientsOfCommutingMatrices) {
  const auto mass = [](double d) { return Matrix::tridiagonal(Vector(kOrder, d), Vector(kOrder - 1, 1)); };
  Vector w = chain_values();
  for (double& value : w) value /= 7 - value;
  expect_near(eigvals(Matrix::pencil(chain(), mass(4))), w);
  EXPECT_EQ(status_of([&] { Matrix::pencil(chain(), mass(1)); }, "row 1"), SDC_ERR_NOT_DEFINITE);
}

TEST(Pencils, AMasslessRowHasNoEigenvector) {
  const Matrix pencil =
      Matrix::pencil(Matrix::tridiagonal(Vector(3, 3), Vector(2, -1)), Matrix::tridiagonal(Vector{1, 0, 1}, Vector(2)));
  EXPECT_EQ(eigvals(pencil).at(2), HUGE_VAL);
  const Decomposition finite = eig(pencil);
  expect_near(finite.eigenvalues(), {7.0 / 3, 3});
  expect_near(finite.function_diagonal(Vector(2, 1)), {1, 2.0 / 9, 1});
  Vector modes(2), x(3);
  finite.apply_q(Vector{1, 0, 1}, modes, 'T');
  finite.apply_q(modes, x);
  expect_near(x, {1, 2.0 / 3, 1});
}

TEST(Parts, RangesIntervalsAndCounts) {
  const Vector w = chain_values(), middle(w.begin() + 3, w.begin() + 8);
  const Decomposition part = eig_range(chain(), 3, 5, Options().set("method", "slice"));
  expect_near(part.eigenvalues(), middle);
  EXPECT_LT(part.check(chain()).residual, 1e-14);
  expect_near(eigvals_range(chain(), 3, 5), middle);
  expect_near(eigvals_interval(chain(), 0, 3), chain_values(kOrder / 2));
  EXPECT_EQ(count_below(chain(), 3), kOrder / 2);
  EXPECT_EQ(status_of([] { eigvals_range(chain(), 0, kOrder + 1); }, "past the end"), SDC_ERR_ARGUMENT);
}

TEST(Constructors, AllGiveTheSameComplexMatrix) {
  const ComplexVector a{2.0, kI, -kI, 2.0}, one{1.0}, two{2.0}, below{kI}, above{-kI};
  const Vector d{2, 2};
  const View<const Complex> dense = view(a, 2, 2);
  const auto entries = [&](Indices rows, Indices cols, View<Complex> block) {
    for (Index j = 0; j < block.cols; ++j) {
      for (Index i = 0; i < block.rows; ++i) block(i, j) = dense(rows[i], cols[j]);
    }
  };
  const auto matvec = [&](View<const Complex> x, View<Complex> y) {
    for (Index j = 0; j < x.cols; ++j) {
      for (Index i = 0; i < 2; ++i) y(i, j) = dense(i, 0) * x(0, j) + dense(i, 1) * x(1, j);
    }
  };
  const std::vector<Index> rows{0, 1, 1}, cols{0, 0, 1};
  const Node leaf{.d = two, .u = one};
  for (const Matrix& made : {
           Matrix::dense(dense),
           Matrix::tridiagonal(d, below),
           Matrix::banded(view(ComplexVector{2.0, kI, 2.0, 0.0}, 2, 2), 'L'),
           Matrix::lowrank(Vector{1, 1}, ComplexVector{1.0, kI}, Vector{1}),
           Matrix::arrowhead(d, below),
           Matrix::toeplitz(ComplexVector{2.0, kI}),
           Matrix::sparse(2, rows, cols, ComplexVector{2.0, kI, 2.0}, 'L'),
           Matrix::from_entries<Complex>(2, entries),
           Matrix::from_matvec<Complex>(2, matvec),
           Matrix::from_matvec<Complex>(2, matvec, entries),
           Matrix::from_generators({.children = {leaf, leaf}, .b = above}),
           Matrix::from_hodlr({.children = {leaf, leaf}, .u = one, .v = below}),
       }) {
    EXPECT_TRUE(made.is_complex());
    expect_is(made, a);
  }
}

TEST(Constructors, KernelAndNestedBases) {
  expect_is(Matrix::kernel("cauchy", 5, Vector{0, 0, 3, 4}, 2), {1.0, 0.5, 0.5, 1.0});
  const Vector one{1}, two{2}, three{3};
  const Node pair{.children = {{.d = one, .u = one, .r = two}, {.d = one, .u = one, .r = three}}, .b = one};
  expect_is(Matrix::from_generators({.children = {pair, {.d = two, .u = one}}, .b = two}),
            {1.0, 1.0, 4.0, 1.0, 1.0, 6.0, 4.0, 6.0, 2.0});
}

TEST(Solving, TakesTheUseOfQ) {
  expect_near(eig(chain(), Options().set("eigenvectors", "explicit")).eigenvalues(), chain_values());
  EXPECT_THROW(eig(chain(), Options().set("eigenvectors", "all")), Error);
}

TEST(Solving, MatchesTheClosedForm) {
  const Options options = Options().set("method", "superdc").set("leaf_size", 8).set("tol", 0.0);
  const Decomposition whole = eig(chain(), options);
  EXPECT_EQ(whole.statistic("method"), 1);
  expect_near(whole.eigenvalues(), chain_values());
  expect_near(eigvals(chain()), chain_values());

  const Decomposition part = eig_interval(chain(), 0, 3);
  expect_near(part.eigenvalues(), chain_values(kOrder / 2));
  Vector q(kOrder), tail(2), coefficients(kOrder / 2), unit(kOrder / 2);
  part.eigenvectors(3, q);
  EXPECT_NEAR(std::abs(q[0]), std::sin(angle(3)) * std::sqrt(2.0 / (kOrder + 1)), 1e-12);
  part.eigenvector_block(kOrder - 2, 3, tail);
  expect_near(tail, {q[kOrder - 2], q[kOrder - 1]});
  part.apply_q(q, coefficients, 'T');
  unit[3] = 1;
  expect_near(coefficients, unit);
}

TEST(Decomposition, FunctionsSolvesAndUpdates) {
  const Decomposition whole = eig(chain());
  const Vector w = chain_values(), ones(kOrder, 1);
  Vector product = ones, found(kOrder);
  product.front() = product.back() = 2;
  whole.apply_function(w, ones, found);
  expect_near(found, product);
  whole.solve(0, product, found);
  expect_near(found, ones);
  expect_near(whole.function_diagonal(w), Vector(kOrder, 3));

  Vector corner(kOrder), d(kOrder, 3);
  corner[0] = 1;
  d[0] = 8;
  const Decomposition changed = whole.update(corner, Vector{5});
  EXPECT_LT(changed.check(Matrix::tridiagonal(d, Vector(kOrder - 1, -1))).residual, 1e-12);
  EXPECT_GT(changed.check(chain()).residual, 0.01);
}

TEST(Decomposition, IsSavedAndLoaded) {
  const auto path = std::filesystem::path(testing::TempDir()) / "superdc_cpp_test.sdc";
  eig(chain()).save(path);
  expect_near(Decomposition::deserialize(Decomposition::load(path).serialize()).eigenvalues(), chain_values());
  std::filesystem::remove(path);
  EXPECT_EQ(status_of([&] { Decomposition::load(path); }, "superdc_cpp_test"), SDC_ERR_IO);
}

TEST(Projector, KeepsHalfOfASymmetricSpectrum) {
  const Projector p = projector(chain(), 3);
  EXPECT_EQ(p.count(), kOrder / 2);
  expect_near(p.diagonal(), Vector(kOrder, 0.5), 1e-7);
  Vector lowest(kOrder), image(kOrder);
  for (Index i = 0; i < kOrder; ++i) lowest[i] = std::sin(angle(i));
  p.apply(lowest, image);
  expect_near(image, lowest, 1e-7);
}

TEST(Errors, NameTheirCause) {
  Vector two(2), full(kOrder);
  ComplexVector complex(kOrder);
  EXPECT_EQ(status_of([] { Matrix::tridiagonal(Vector{1, NAN}, Vector{0}); }, "d[1]"), SDC_ERR_NOT_FINITE);
  EXPECT_EQ(status_of([&] { Matrix::tridiagonal(two, two); }, "rows of e"), SDC_ERR_ARGUMENT);
  EXPECT_EQ(status_of([&] { view(two, 2, 2); }, "2 by 2"), SDC_ERR_ARGUMENT);
  EXPECT_EQ(status_of([&] { chain().multiply(full, two); }, "rows of the output"), SDC_ERR_ARGUMENT);
  EXPECT_EQ(status_of([&] { chain().multiply(complex, full); }, "both complex"), SDC_ERR_ARGUMENT);
  EXPECT_EQ(status_of([&] { Matrix::from_hodlr({.d = two}); }, "d of node 0"), SDC_ERR_ARGUMENT);
  EXPECT_EQ(status_of([] { eig(chain(), Options().set("nothing", 1)); }, "nothing"), SDC_ERR_ARGUMENT);
}

TEST(Callbacks, CancelOrThrow) {
  EXPECT_EQ(status_of([] { eig(chain(), Options().on_progress([](auto, auto) { return false; })); }, "cancelled"),
            SDC_ERR_CANCELLED);
  EXPECT_THROW(eig(chain(), Options().on_progress([](auto, auto) -> bool { throw std::domain_error("mine"); })),
               std::domain_error);
  EXPECT_THROW(Matrix::from_matvec(4, [](auto, auto) { throw std::domain_error("mine"); }), std::domain_error);
  EXPECT_EQ(eig(chain()).count(), kOrder);
}

TEST(ProgressScope, ReportsCancelsAndNests) {
  const Decomposition whole = eig(chain());
  Vector x(kOrder, 1), seen;
  {
    const ProgressScope outer([&](auto, double fraction) {
      seen.push_back(fraction);
      return true;
    });
    {
      const ProgressScope inner([](auto, auto) { return false; });
      EXPECT_EQ(status_of([&] { whole.apply_q(x, x); }, "cancelled"), SDC_ERR_CANCELLED);
    }
    {
      const ProgressScope inner([](auto, auto) -> bool { throw std::domain_error("mine"); });
      EXPECT_THROW(whole.function_diagonal(x), std::domain_error);
    }
    EXPECT_TRUE(seen.empty());
    whole.solve(0, x, x);
  }
  whole.solve(0, x, x);
  EXPECT_TRUE(std::ranges::is_sorted(seen));
  EXPECT_EQ(std::ranges::count(seen, 1), 1);
}

TEST(ProgressScope, LetsAThreadExitFromItsCallback) {
  bool entered = false, returned = false;
  std::thread([&] {
    const ProgressScope scope([&](auto, auto) -> bool {
      entered = true;
      pthread_exit(nullptr);
    });
    chain();
    returned = true;
  }).join();
  EXPECT_TRUE(entered && !returned);
}

TEST(LastSolve, WarnsOfAGradedMatrixOnly) {
  Vector walled(kOrder, 3);
  walled.back() = 1e30;
  eigvals(Matrix::tridiagonal(walled, Vector(kOrder - 1, -1)), Options().set("method", "superdc"));
  EXPECT_NE(last_warning(), "");
  EXPECT_NE(last_plan().find("rank-one updates"), std::string::npos);
  EXPECT_EQ(last_statistic("unresolved"), kOrder - 1);
  EXPECT_EQ(eig(chain()).statistic("unresolved"), 0);
  EXPECT_EQ(last_warning(), "");
  EXPECT_EQ(status_of([] { last_statistic("nothing"); }, "nothing"), SDC_ERR_ARGUMENT);
}

// The matrix is [2, 1/2; 1/2, 3], whose determinant is 23/4.
TEST(Diagonals, OfAnOwnKernel) {
  const Radial halving = [](Reals r, std::span<double> values) {
    std::ranges::transform(r, values.begin(), [](double x) { return std::exp2(-x); });
  };
  const Matrix a = Matrix::radial(halving, Vector{0, 1}, 1, Vector{1, 2});
  expect_near<Complex>(resolvent_diagonal(a, ComplexVector{0, 1}), {12.0 / 23, 8.0 / 23, 8.0 / 7, 4.0 / 7});
  const Decomposition whole = eig(a);
  const Vector w = whole.eigenvalues();
  Vector f{1, 1, w[0], w[1]}, found(4);
  whole.function_diagonals(view(f, 2, 2), view(found, 2, 2));
  expect_near(found, {1, 1, 2, 3});
  whole.apply_functions(view(f, 2, 2), Vector{1, 0}, view(found, 2, 2));
  expect_near(found, {1, 0, 2, 0.5});
  ComplexVector complex{1.0 + kI * w[0], 1.0 + kI * w[1]};
  whole.function_diagonals(complex, complex);
  expect_near<Complex>(complex, {{1, 2}, {1, 3}});
  EXPECT_THROW(Matrix::radial([](Reals, std::span<double>) { throw std::domain_error(""); }, Vector{0, 1}),
               std::domain_error);
  EXPECT_EQ(status_of([&] { Matrix::radial(halving, Vector{0, 1}, 1, Vector{1}); }, "diagonal"), SDC_ERR_ARGUMENT);
}

TEST(Stack, SolvesMatricesSideBySide) {
  ComplexVector a{2, kI, -kI, 2, 5, 0, 0, 4};
  expect_near(eig_stack(view(a, 2, 4)), {1, 3, 4, 5});
  EXPECT_EQ(status_of([&] { eig_stack(view(a, 4, 2)); }, "square"), SDC_ERR_ARGUMENT);
  Vector real(8);
  EXPECT_EQ(status_of([&] { eig_stack(view(a, 2, 4), view(real, 2, 4)); }, "complex"), SDC_ERR_ARGUMENT);
  eig_stack(view(a, 2, 4), view(a, 2, 4), 'U');
  expect_near<Complex>({a[1] / a[0], a[3] / a[2], a[4], std::abs(a[5])}, {-kI, kI, 0, 1});
}

// The matrix is [2 3; 0 2; 0 0].
TEST(Svd, EveryConstructorAndEveryUse) {
  const Vector entries{2, 0, 0, 3, 2, 0};
  const General a = General::dense(view(entries, 3, 2));
  const std::vector<Index> rows{0, 0, 1}, cols{0, 1, 1};
  const auto block = [&](Indices i, Indices j, View<double> out) {
    for (Index c = 0; c < std::ssize(j); ++c) {
      for (Index r = 0; r < std::ssize(i); ++r) out(r, c) = entries[i[r] + 3 * j[c]];
    }
  };
  expect_near(svdvals(General::banded(3, 0, view(Vector{0, 2, 3, 2}, 2, 2))), {4, 1});
  expect_near(svdvals(General::toeplitz(3, 2, Vector{3, 2, 0, 0})), {4, 1});
  expect_near(svdvals(General::hankel(3, 2, Vector{3, 2, 0, 0})), {4, 1});
  expect_near(svdvals(General::sparse(3, 2, rows, cols, Vector{2, 3, 2})), {4, 1});
  expect_near(svdvals(General::from_entries(3, 2, block)), {4, 1});

  const Svd found = Svd::deserialize(svd(a).serialize());
  expect_near(found.values(), {4, 1});
  Vector v(2), av(3), u(3), x(2);
  found.vectors(Side::kV, 0, v);
  a.multiply(v, av);
  found.apply(Side::kU, Vector{4, 0}, u);
  expect_near(av, u);
  found.filter(Vector{0.25, 1}, Vector{5, 2, 9}, x);
  expect_near(x, {1, 1});
  EXPECT_LT(found.check(a).residual, 1e-14);
  EXPECT_EQ(status_of([&] { found.apply(Side::kU, v, x); }, ""), SDC_ERR_ARGUMENT);
}

TEST(MemoryLimit, IsWithinTheMachine) {
  EXPECT_GT(memory_limit(), 0);
  EXPECT_LE(memory_limit(), sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
}

}  // namespace
}  // namespace superdc
