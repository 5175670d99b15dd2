// The dense, entries, kernel and Toeplitz constructors, against matrices formed entry by entry.
#include <functional>
#include <numbers>

#include "dense/blas.h"
#include "matrix/fast_transform.h"
#include "support/reference.h"
#include "support/wide.h"

namespace sdc::test {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr std::array<const char*, 6> kKernels{"gaussian", "exponential", "matern32", "matern52", "cauchy", "sqrt"};

Settings compressed(double tol, Index leaf_size = 16) {
  return Settings().text("method", "superdc").real("tol", tol).integer("leaf_size", leaf_size);
}

template <class T>
Matrix<T> tabulate(Index rows, Index cols, const std::function<T(Index, Index)>& entry) {
  Matrix<T> a(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) a(i, j) = entry(i, j);
  }
  return a;
}

// Holds if the 2-norm of the error is within compression's half of the promise.
template <class T>
::testing::AssertionResult represents(const HssHandle& handle, const Matrix<T>& a, double tol) {
  const Index n = a.rows();
  if (get(handle, "n") != static_cast<double>(n)) return ::testing::AssertionFailure() << "wrong order";
  if (n == 0) return ::testing::AssertionSuccess();
  const Matrix<T> stored = dense_matrix<T>(handle);
  const PowerOfTwo scale(-exponent_of(largest_entry<T>(a)));
  const auto norm = [&](const std::function<T(Index, Index)>& entry) {
    const std::vector<double> w = lapack_eigenvalues(tabulate<T>(n, n, entry));
    return std::max(-w.front(), w.back());
  };
  const double error = norm([&](Index i, Index j) { return scale(stored(i, j)) - scale(a(i, j)); });
  const double allowed = norm([&](Index i, Index j) { return scale(a(i, j)); }) * (bound(n) + 10 * tol) / 2;
  if (error <= allowed) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "n = " << n << ", tol = " << tol << ": error " << error << " > " << allowed;
}

// ---- Dense and entries ----

template <class T>
Matrix<T> smooth_matrix(Index n, double scale = 1) {
  return tabulate<T>(n, n, [&](Index i, Index j) -> T {
    const double value = scale / (1 + abs2(static_cast<double>(i - j) / 10));
    if constexpr (kIsComplex<T>) {
      return value * std::polar(1.0, static_cast<double>(i * i - j * j));
    } else {
      return value;
    }
  });
}

template <class T>
sdc_status try_dense(const Matrix<T>& a, char uplo, const sdc_options* opts) {
  sdc_hss* out = nullptr;
  const sdc_status status = sdc_hss_create(kScalar<T>, uplo, a.rows(), a.data(), a.ld(), opts, &out);
  sdc_hss_destroy(out);
  return status;
}

template <class T>
HssHandle dense(const Matrix<T>& a, const sdc_options* opts = nullptr, char uplo = 'F') {
  const auto stored = tabulate<T>(a.rows() + 3, a.cols(), [&](Index i, Index j) {
    return i >= a.rows() || (uplo == 'L' && i < j) || (uplo == 'U' && i > j) ? T{kNan} : a(i, j);
  });
  return create(sdc_hss_create, kScalar<T>, uplo, a.rows(), stored.data(), stored.ld(), opts);
}

template <class T>
int32_t read_entries(void* user, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols, void* block,
                     int64_t ldb) {
  const auto& a = *static_cast<const Matrix<T>*>(user);
  for (Index j = 0; j < ncols; ++j) {
    for (Index i = 0; i < nrows; ++i) static_cast<T*>(block)[i + j * ldb] = a(rows[i], cols[j]);
  }
  return 0;
}

template <class T>
class Dense : public ::testing::Test {};
using Scalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(Dense, Scalars);

TYPED_TEST(Dense, ReadsOnlyTheGivenTriangle) {
  for (const Index n : {0, 1, 2, 7, 203}) {
    const auto a = smooth_matrix<TypeParam>(n);
    for (const char uplo : {'L', 'U', 'F'}) EXPECT_TRUE(represents(dense(a, compressed(0), uplo), a, 0)) << uplo;
  }
}

TYPED_TEST(Dense, TakesExtremeScales) {
  for (const double scale : {1e-300, 1e300}) {
    const auto a = smooth_matrix<TypeParam>(120, scale);
    const HssHandle handle = dense(a, compressed(1e-6));
    EXPECT_TRUE(represents(handle, a, 1e-6));
    EXPECT_LE(get(handle, "rank"), 16);
  }
}

TYPED_TEST(Dense, FindsExactBands) {
  for (const Index kd : {0, 1, 5, 30}) {
    const auto a = random_band<TypeParam>(170, kd, 1);
    const HssHandle handle = dense(a);
    EXPECT_EQ(get(handle, "rank"), kd);
    EXPECT_TRUE(represents(handle, a, 0));
  }
}

TYPED_TEST(Dense, GivesUpOnlyWhereTheMethodAllows) {
  const auto a = random_band<TypeParam>(180, 180, 2);
  const HssHandle whole = dense(a);
  EXPECT_EQ(get(whole, "levels"), 1);
  EXPECT_TRUE(represents(whole, a, 0));
  const HssHandle tree = dense(a, compressed(0));
  EXPECT_GT(get(tree, "levels"), 1);
  EXPECT_TRUE(represents(tree, a, 0));
}

TYPED_TEST(Dense, AWholeMatrixIsCompressedWhenSuperDcIsAskedFor) {
  const auto a = random_band<TypeParam>(110, 110, 7);
  const EigenHandle eig = solve(dense(a), compressed(0));
  EXPECT_GT(get(eig, "roots"), 0);
  EXPECT_TRUE(accurate(a, eig));
}

TYPED_TEST(Dense, EntriesComeThroughACallback) {
  auto a = smooth_matrix<TypeParam>(200);
  // No sampling of entries would meet this pair.
  a(171, 13) = a(13, 171) = 0.5;
  const auto handle =
      create(sdc_hss_create_entries, kScalar<TypeParam>, 200, read_entries<TypeParam>, &a, compressed(1e-9));
  EXPECT_TRUE(represents(handle, a, 1e-9));
}

TEST(Dense, CompressesAWideBandOfLowRank) {
  const auto a = tabulate<double>(400, 400, [](Index i, Index j) {
    return std::abs(i - j) > 70 ? 0 : std::pow(0.5, static_cast<double>(std::abs(i - j)));
  });
  const HssHandle handle = dense(a);
  EXPECT_EQ(get(handle, "rank"), 2);
  EXPECT_TRUE(represents(handle, a, 0));
}

// Each leaf's share of the border is below the tolerance, but the whole is far above it.
TEST(Dense, SmallErrorsDoNotAddUp) {
  const auto a = tabulate<double>(400, 400, [](Index i, Index j) { return i == j ? 1 : (i * j == 0 ? 5e-7 : 0); });
  EXPECT_TRUE(represents(dense(a, compressed(1e-6, 2)), a, 1e-6));
}

TEST(Dense, HoldsMaxRankToTheTrueRank) {
  const auto z = Random(3).normal_matrix<double>(200, 30);
  const auto a = product<double>(z, Op::kNone, z, Op::kTranspose);
  EXPECT_EQ(get(dense(a, Settings().integer("max_rank", 30)), "rank"), 30);
  EXPECT_TRUE(refused(try_dense(a, 'L', Settings().integer("max_rank", 29)), SDC_ERR_RANK, "max_rank"));
}

TEST(Dense, NamesTheRankThatDoesNotFit) {
  const auto a = random_band<double>(400, 400, 4);
  EXPECT_TRUE(refused(try_dense(a, 'F', Settings().integer("max_memory", 1'000'000)), SDC_ERR_MEMORY, "rank reaches"));
}

TEST(Dense, NamesTheBadEntry) {
  auto a = smooth_matrix<double>(200);
  a(3, 190) *= 1 + 4 * kEps;
  EXPECT_EQ(try_dense(a, 'F', nullptr), SDC_OK);
  a(3, 190) += 1e-10;
  EXPECT_TRUE(refused(try_dense(a, 'F', nullptr), SDC_ERR_NOT_SYMMETRIC, "a(190, 3)"));
  sdc_hss* out = nullptr;
  EXPECT_TRUE(refused(sdc_hss_create_entries(SDC_F64, 200, read_entries<double>, &a, nullptr, &out),
                      SDC_ERR_NOT_SYMMETRIC, "A(190, 3)"));
  a(3, 190) = kNan;
  EXPECT_TRUE(refused(try_dense(a, 'U', nullptr), SDC_ERR_NOT_FINITE, "a(3, 190)"));
  EXPECT_TRUE(refused(sdc_hss_create_entries(SDC_F64, 200, read_entries<double>, &a, nullptr, &out), SDC_ERR_NOT_FINITE,
                      "A(3, 190)"));
  auto b = smooth_matrix<Complex>(9);
  b(4, 4) = {1, 0.5};
  EXPECT_TRUE(refused(try_dense(b, 'F', nullptr), SDC_ERR_NOT_SYMMETRIC, "a(4, 4)"));
  EXPECT_TRUE(represents(dense(b, nullptr, 'L'), smooth_matrix<Complex>(9), 0));
}

TEST(Entries, StopsWhenTheCallbackFails) {
  sdc_hss* out = nullptr;
  const sdc_entries_fn failing = [](void*, int64_t, const int64_t*, int64_t, const int64_t*, void*, int64_t) {
    return 7;
  };
  EXPECT_TRUE(refused(sdc_hss_create_entries(SDC_F64, 50, failing, nullptr, nullptr, &out), SDC_ERR_CALLBACK, "7"));
  EXPECT_TRUE(
      refused(sdc_hss_create_entries(SDC_F64, 50, nullptr, nullptr, nullptr, &out), SDC_ERR_ARGUMENT, "entries"));
}

TEST(Entries, NeedsFarLessMemoryThanTheMatrix) {
  const sdc_entries_fn brownian = [](void*, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols,
                                     void* block, int64_t ldb) {
    for (Index j = 0; j < ncols; ++j) {
      for (Index i = 0; i < nrows; ++i) static_cast<double*>(block)[i + j * ldb] = 1 + std::min(rows[i], cols[j]);
    }
    return 0;
  };
  const auto handle =
      create(sdc_hss_create_entries, SDC_F64, 1500, brownian, nullptr, Settings().integer("max_memory", 3'000'000));
  EXPECT_EQ(get(handle, "rank"), 2);
}

// ---- Kernels ----

Matrix<double> kernel_matrix(std::string_view name, double scale, const Matrix<double>& points) {
  return tabulate<double>(points.cols(), points.cols(), [&](Index i, Index j) -> double {
    Long square = 0;
    for (Index k = 0; k < points.rows(); ++k) {
      const Long step = (static_cast<Long>(points(k, i)) - points(k, j)) / scale;
      square += step * step;
    }
    const Long r = wide::sqrt(square);
    if (name == "gaussian") return static_cast<double>(wide::exp(-square / 2));
    if (name == "exponential") return static_cast<double>(wide::exp(-r));
    if (name == "matern32")
      return static_cast<double>((1 + wide::sqrt(3 * square)) * wide::exp(-wide::sqrt(3 * square)));
    if (name == "matern52")
      return static_cast<double>((1 + wide::sqrt(5 * square) + 5 * square / 3) * wide::exp(-wide::sqrt(5 * square)));
    return static_cast<double>(name == "cauchy" ? 1 / (1 + square) : wide::sqrt(r));
  });
}

Matrix<double> random_points(Index dim, Index n, const std::function<double(double)>& place = std::identity()) {
  Random random(5);
  return tabulate<double>(dim, n, [&](Index, Index) { return place(random.uniform()); });
}

HssHandle kernel(const char* name, double scale, const Matrix<double>& points, const sdc_options* opts) {
  return create(sdc_hss_create_kernel, name, scale, points.cols(), points.rows(), points.data(), opts);
}

::testing::AssertionResult compresses(const char* name, double scale, const Matrix<double>& points, double tol) {
  return represents(kernel(name, scale, points, compressed(tol)), kernel_matrix(name, scale, points), tol)
         << " for " << name << " in " << points.rows() << "-D with scale " << scale;
}

TEST(Kernel, EveryKernelInEveryDimension) {
  for (const char* name : kKernels) {
    EXPECT_TRUE(compresses(name, 0.1, random_points(1, 300), 0));
    EXPECT_TRUE(compresses(name, 0.3, random_points(2, 300), 1e-6));
    EXPECT_TRUE(compresses(name, 1, random_points(3, 200), 1e-3));
    for (const Index n : {0, 1, 2}) EXPECT_TRUE(compresses(name, 1, random_points(2, n), 0));
  }
}

TEST(Kernel, UnevenPoints) {
  const std::vector<std::function<double(double)>> placements{
      [](double) { return 3.0; },
      [](double u) { return std::floor(7 * u) / 7; },
      [](double u) { return std::exp2(-200 * u); },
      [](double u) { return u < 0.01 ? 1e9 : u; },
      [](double u) { return 1e12 + u; },
  };
  for (const auto& place : placements) {
    EXPECT_TRUE(compresses("matern32", 0.2, random_points(1, 200, place), 0));
    EXPECT_TRUE(compresses("sqrt", 1, random_points(2, 200, place), 1e-8));
  }
}

// Heavy tails give clusters far wider than the scale, over which a Gaussian is too steep for proxy points.
TEST(Kernel, SteepKernelsOnScatteredPoints) {
  const auto points = random_points(3, 300, [](double u) { return std::tan(std::numbers::pi * (u - 0.5)); });
  for (int k = 0; k < 12; ++k) {
    const double scale = 0.02 * std::pow(1.35, k);
    EXPECT_TRUE(
        represents(kernel("gaussian", scale, points, compressed(0, 1)), kernel_matrix("gaussian", scale, points), 0))
        << scale;
  }
}

TEST(Kernel, ExtremeScales) {
  for (const char* name : {"matern52", "cauchy", "sqrt"}) {
    for (const double spread : {1e-300, 1.0, 1.7e308}) {
      const auto points = random_points(2, 50, [&](double u) { return spread * (2 * u - 1); });
      for (const double scale : {1e-300, 1.0, 1e308}) EXPECT_TRUE(compresses(name, scale, points, 0)) << spread;
    }
  }
}

// On a line, these kernels are Green's functions of differential operators of order 2, 4 and 6.
TEST(Kernel, FindsExactRanksAtWorkingPrecision) {
  const auto points = random_points(1, 3000);
  EXPECT_EQ(get(kernel("exponential", 0.1, points, nullptr), "rank"), 2);
  EXPECT_EQ(get(kernel("matern32", 0.1, points, nullptr), "rank"), 4);
  EXPECT_EQ(get(kernel("matern52", 0.1, points, nullptr), "rank"), 6);
}

TEST(Kernel, StaysDenseWhereTheRankIsHigh) {
  const auto points = random_points(3, 300);
  const HssHandle handle = kernel("exponential", 0.3, points, nullptr);
  EXPECT_EQ(get(handle, "levels"), 1);
  EXPECT_TRUE(represents(handle, kernel_matrix("exponential", 0.3, points), 0));
}

TEST(Kernel, ThreadsChangeNoBit) {
  const auto points = random_points(2, 500);
  const auto with = [&](Index threads) {
    return dense_matrix<double>(kernel("cauchy", 1, points, compressed(1e-8).integer("threads", threads)));
  };
  EXPECT_EQ(distance<double>(with(1), with(3)), 0);
}

TEST(Kernel, RefusesBadInput) {
  auto points = random_points(3, 300);
  const auto attempt = [&](const char* name, double scale, Index dim, const sdc_options* opts = nullptr) {
    sdc_hss* out = nullptr;
    return sdc_hss_create_kernel(name, scale, points.cols(), dim, points.data(), opts, &out);
  };
  EXPECT_TRUE(refused(attempt("rbf", 1, 3), SDC_ERR_ARGUMENT, "matern52"));
  EXPECT_TRUE(refused(attempt("sqrt", 0, 3), SDC_ERR_ARGUMENT, "scale"));
  EXPECT_TRUE(refused(attempt("sqrt", kNan, 3), SDC_ERR_NOT_FINITE, "scale"));
  EXPECT_TRUE(refused(attempt("sqrt", 1, 4), SDC_ERR_ARGUMENT, "dim"));
  EXPECT_TRUE(refused(attempt("sqrt", 1, 3, Settings().integer("max_rank", 10)), SDC_ERR_RANK, "max_rank"));
  points(1, 8) = kNan;
  EXPECT_TRUE(refused(attempt("sqrt", 1, 3), SDC_ERR_NOT_FINITE, "points(1, 8)"));
}

// ---- Toeplitz ----

template <class T>
HssHandle toeplitz(Matrix<T> column, const sdc_options* opts) {
  if (!column.empty()) column(0, 0) = std::real(column(0, 0));
  return create(sdc_hss_create_toeplitz, kScalar<T>, column.rows(), column.data(), opts);
}

template <class T>
Matrix<T> toeplitz_matrix(const Matrix<T>& column) {
  return tabulate<T>(column.rows(), column.rows(), [&](Index i, Index j) -> T {
    if (i == j) return std::real(column(0, 0));
    return i > j ? column(i - j, 0) : conjugate(column(j - i, 0));
  });
}

template <class T>
::testing::AssertionResult compresses(const Matrix<T>& column, double tol) {
  const Index n = column.rows();
  const Matrix<T> a = toeplitz_matrix(column);
  return represents(toeplitz(column, compressed(tol, n < 50 ? 2 : 16)), a, tol);
}

template <class T>
class Toeplitz : public ::testing::Test {};
TYPED_TEST_SUITE(Toeplitz, Scalars);

TYPED_TEST(Toeplitz, AnyOrder) {
  for (const Index n : {0, 1, 2, 3, 9, 10, 11, 16, 17, 211, 256}) {
    for (const double tol : {0.0, 1e-6}) EXPECT_TRUE(compresses(Random(n).normal_matrix<TypeParam>(n, 1), tol));
  }
}

TYPED_TEST(Toeplitz, EigenvectorsAreInTheCallersCoordinates) {
  const auto column = Random(8).normal_matrix<TypeParam>(131, 1);
  const EigenHandle eig = solve(toeplitz(column, compressed(0)), compressed(0));
  EXPECT_EQ(get(eig, "scalar"), kScalar<TypeParam>);
  EXPECT_TRUE(accurate(toeplitz_matrix(column), eig));
}

TYPED_TEST(Toeplitz, BandsCornersAndExtremeScales) {
  const auto values = Random(6).normal_matrix<TypeParam>(150, 1);
  const auto masked = [&](const std::function<double(Index)>& mask) {
    return tabulate<TypeParam>(150, 1, [&](Index d, Index) { return mask(d) * values(d, 0); });
  };
  for (const Index kd : {-1, 0, 1, 8, 9}) EXPECT_TRUE(compresses(masked([&](Index d) { return d <= kd ? 1 : 0; }), 0));
  EXPECT_TRUE(compresses(masked([](Index d) { return d == 149 ? 1 : 0; }), 0));
  for (const double scale : {1e-300, 1e300}) EXPECT_TRUE(compresses(masked([&](Index) { return scale; }), 0));
}

// The inverse of this matrix is tridiagonal and Toeplitz but for two corners, one for each half of the transform.
TEST(Toeplitz, KacMurdockSzegoHasRankOne) {
  const auto column = tabulate<double>(2003, 1, [](Index d, Index) { return std::pow(0.9, static_cast<double>(d)); });
  const HssHandle handle = toeplitz(column, nullptr);
  EXPECT_EQ(get(handle, "rank"), 1);
  EXPECT_EQ(get(handle, "scalar"), SDC_F64);
}

TEST(Toeplitz, RefusesBadInput) {
  std::array<Complex, 2> column{{{1, 1}, {0, 1}}};
  sdc_hss* out = nullptr;
  const auto attempt = [&] { return sdc_hss_create_toeplitz(SDC_C128, 2, column.data(), nullptr, &out); };
  EXPECT_TRUE(refused(attempt(), SDC_ERR_NOT_SYMMETRIC, "first_column[0]"));
  column[1] = kNan;
  EXPECT_TRUE(refused(attempt(), SDC_ERR_NOT_FINITE, "first_column[1]"));
}

// Saved files depend on these definitions.
TEST(FastTransforms, MatchTheirDefinitions) {
  constexpr Index kOrder = 13;
  const auto transformed = [&](FastTransform kind) {
    auto f = Matrix<Complex>::identity(kOrder);
    apply_fast_transform(kind, false, f.view(), 1);
    return f;
  };
  const auto sine = tabulate<Complex>(kOrder, kOrder, [](Index j, Index k) {
    return std::sqrt(2.0 / (kOrder + 1)) * std::sin(std::numbers::pi * (j + 1) * (k + 1) / (kOrder + 1));
  });
  const auto fourier = tabulate<Complex>(kOrder, kOrder, [](Index j, Index k) {
    return std::polar(1 / std::sqrt(kOrder), 2 * std::numbers::pi * (j * k % kOrder) / kOrder);
  });
  EXPECT_LE(distance<Complex>(transformed(FastTransform::kSine), sine), bound(kOrder));
  EXPECT_LE(distance<Complex>(transformed(FastTransform::kFourier), fourier), bound(kOrder));
}

}  // namespace
}  // namespace sdc::test
