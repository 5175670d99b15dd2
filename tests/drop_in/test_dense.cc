// The routines for dense matrices. The suite Dense runs with SUPERDC_LAPACK_MIN_N=0 and SUPERDC_LAPACK_VERBOSE=1.
#include <cmath>

#include "dense_call.h"
#include "drop_in/routines.h"
#include "lapacks.h"
#include "support/allocations.h"
#include "support/bound.h"

extern "C" void scipy_dsyevr_64_(const char*, const char*, const char*, const int64_t*, double*, const int64_t*,
                                 const double*, const double*, const int64_t*, const int64_t*, const double*, int64_t*,
                                 double*, double*, const int64_t*, int64_t*, double*, const int64_t*, int64_t*,
                                 const int64_t*, int64_t*);

namespace sdc::test {
namespace {

constexpr const char* kSolved = "solved by superdc";

void expect_solved(DenseCall& call) {
  EXPECT_EQ(call.verdict(), "superdc_lapack: " + call.name() + ": " + kSolved);
  EXPECT_TRUE(call.agrees_with_lapack());
}

// The same bits show that LAPACK had the inputs as they were.
void expect_passed_on(const DenseCall& fresh, const std::string& doubt) {
  DenseCall ours = fresh, theirs = fresh;
  ::testing::internal::CaptureStderr();
  const int info = theirs.run_lapacks();
  ::testing::internal::GetCapturedStderr();
  const std::string said = ours.verdict(info);
  EXPECT_NE(said.find(ours.name() + ": passed on to LAPACK: " + doubt), std::string::npos) << said;
  const auto same_bits = [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); };
  for (const auto array : {&DenseCall::a, &DenseCall::b, &DenseCall::w})
    EXPECT_TRUE(std::ranges::equal(ours.*array, theirs.*array, same_bits)) << said;
}

// With a B that changes nothing but the scale.
std::vector<DenseCall> standard_calls(int n, const Entries& entries) {
  std::vector<DenseCall> calls = all_dense_calls(n, entries);
  for (DenseCall& call : calls) {
    if (call.driver == Driver::kGvd) call.set_mass([](int i, int j) { return i == j ? 2.0 : 0.0; });
  }
  return calls;
}

void expect_all_solved(int n, const Entries& entries) {
  for (DenseCall& call : standard_calls(n, entries)) expect_solved(call);
}

void expect_all_passed_on(int n, const Entries& entries, const std::string& doubt) {
  for (const DenseCall& call : standard_calls(n, entries)) expect_passed_on(call, doubt);
}

// X X^H for a real X with `samples` columns, whose row i is scaled.
Entries covariance(int n, int samples, const std::function<double(int)>& scale) {
  std::vector<double> x(1L * n * samples);
  const Entries draw = random_entries(3);
  for (int k = 0; k < n * samples; ++k) x[k] = draw(k / samples, k % samples).real() * scale(k / samples);
  return [x, samples](int i, int j) {
    double sum = 0;
    for (int k = 0; k < samples; ++k) sum += x[i * samples + k] * x[j * samples + k];
    return sum;
  };
}

Entries tridiagonal(const std::function<double(int)>& d, const std::function<double(int)>& e) {
  return [d, e](int i, int j) { return i == j ? d(i) : i == j + 1 ? e(j) : 0; };
}

TEST(Dense, EachRoutineAndJobIsSolvedBySuperdc) {
  for (const int n : {1, 2, 3, 40}) {
    for (DenseCall& call : all_dense_calls(n)) {
      expect_solved(call);
      EXPECT_EQ(call.work[0], call.lwork) << call.name();
      if (call.driver != Driver::kEvr || std::toupper(call.job) != 'V') continue;
      EXPECT_EQ(call.support[2 * n - 2], 1);
      EXPECT_EQ(call.support[2 * n - 1], n);
    }
  }
  for (DenseCall& call : all_dense_calls(0)) EXPECT_EQ(call.verdict(), "");
}

TEST(Dense, ExtremeScales) {
  for (const double scale : {1e300, 1e-300})
    expect_all_solved(12, [&](int i, int j) { return scale * random_entries(1)(i, j); });
}

TEST(Dense, PartsByIndexAndByValue) {
  const int n = 30;
  const Entries chain = tridiagonal([](int) { return 0.5; }, [](int) { return 1; });
  for (const Entries& entries : {random_entries(1), chain}) {
    for (const DenseCall& fresh : all_dense_calls(n, entries)) {
      if (fresh.driver != Driver::kEvr) continue;
      const auto check = [&](char range, double from, double to) {
        DenseCall call = fresh;
        call.range = range;
        if (range == 'I') std::tie(call.il, call.iu) = std::pair(static_cast<int>(from), static_cast<int>(to));
        if (range == 'V') std::tie(call.vl, call.vu) = std::pair(from, to);
        expect_solved(call);
        EXPECT_TRUE(call.support == fresh.support || (range == 'I' && call.found == n));
      };
      for (const auto& [il, iu] : {std::pair{1, 3}, {n, n}, {7, 20}, {1, n}}) check('I', il, iu);
      for (const auto& [vl, vu] : {std::pair{-1.0, 1.2}, {-HUGE_VAL, 0.0}, {90.0, 91.0}, {-90.0, HUGE_VAL}})
        check('V', vl, vu);
    }
  }
}

// A matrix of rank one, whose cluster at zero lies within rounding errors of both ends.
TEST(Dense, AnIntervalOfValuesAgreesWithTheWholeSpectrum) {
  const int n = 20;
  const Entries x = random_entries(4);
  for (const bool is_complex : {false, true}) {
    const auto factor = [&](int i) {
      return std::polar(1 + x(i, 0).real() / 2, is_complex ? i : 0.0) / std::sqrt(1.0 * n);
    };
    DenseCall whole(Driver::kEvr, is_complex, 'N', 'L', n,
                    [&](int i, int j) { return -factor(i) * std::conj(factor(j)); });
    DenseCall part = whole;
    expect_solved(whole);
    part.range = 'V';
    part.vl = whole.w[1] - 1e-16;
    part.vu = whole.w[n - 1];
    part.verdict();
    EXPECT_EQ(part.found, n - 1);
  }
}

TEST(Dense, SingularCovariancesAreTaken) {
  const int n = 36;
  expect_all_solved(n, covariance(n, 12, [](int i) { return 1 + i % 4; }));
  // Three features are constant.
  const Entries with_zeros = covariance(n, 50, [](int i) { return i == 0 || i == 9 || i == n - 1 ? 0 : 1; });
  expect_all_solved(n, with_zeros);
  DenseCall call(Driver::kEvd, false, 'V', 'L', n, with_zeros);
  call.verdict();
  EXPECT_EQ(std::count(call.w.begin(), call.w.end(), 0.0), 3);
}

TEST(Dense, ALargeDiagonalAloneRaisesNoDoubt) {
  expect_all_solved(24, [](int i, int j) { return i == j ? 1.0 + i * i : random_entries(1)(i, j) / 8.0; });
}

TEST(Dense, DoubtsFromTheEntries) {
  const int n = 24;
  const Entries noise = random_entries(1);
  const std::string uneven = "the rows differ in scale";
  // The rows' largest entries differ by less than 1000, and the entries by much more.
  const auto falling = [](int i) { return std::pow(300, -1.0 * i / n); };
  expect_all_passed_on(n, covariance(n, 40, falling), uneven);
  expect_all_passed_on(
      n, [&](int i, int j) { return noise(i, j) * falling(i) * falling(j); }, uneven);
  expect_all_passed_on(
      n, [&](int i, int j) { return i == 5 && j == 5 ? 1e8 : noise(i, j); }, uneven);
  expect_all_passed_on(
      n, [](int i, int j) { return i == j ? i : 0; }, "the matrix is diagonal");
  expect_all_passed_on(
      n, [&](int i, int j) { return (i < 7) == (j < 7) ? noise(i, j) : 0; }, "the matrix is block diagonal");
  // One entry couples the blocks.
  expect_all_solved(n, [&](int i, int j) { return (i < 7) == (j < 7) || (i == 20 && j == 2) ? noise(i, j) : 0; });
}

TEST(Dense, ATridiagonalMatrixIsJudgedAsOne) {
  const Entries dimerised = tridiagonal([](int) { return 0; }, [](int j) { return j % 2 == 0 ? 0.03 : 1; });
  const std::string doubt = "several eigenvalues are tiny";
  expect_all_passed_on(24, dimerised, doubt);
  DenseCall part(Driver::kEvr, false, 'V', 'U', 24, dimerised);
  part.range = 'I';
  part.il = part.iu = 12;
  expect_passed_on(part, doubt);
}

// See test_tails.cc.
TEST(Dense, ATridiagonalMatrixHasItsTails) {
  const Entries laguerre = tridiagonal([](int i) { return 2 * i + 1; }, [](int j) { return j + 1; });
  for (DenseCall& call : all_dense_calls(60, laguerre)) {
    if (call.driver == Driver::kGvd || std::toupper(call.job) != 'V') continue;
    EXPECT_NE(call.verdict().find(kSolved), std::string::npos);
    double integral = 0;
    for (int k = 0; k < call.n; ++k) integral += std::norm(call.q(0, k) * std::exp(0.375 * call.w[k]));
    EXPECT_NEAR(integral, 4, 1e-10) << call.name();
  }
}

TEST(Dense, ACallThatIsPassedOnReachesTheOtherRoutines) {
  if (lapack_is_mkl()) GTEST_SKIP() << "MKL's routines call each other by private names";
  const Entries noise = random_entries(1);
  DenseCall blocks(Driver::kEvd, false, 'N', 'L', 30,
                   [&](int i, int j) { return (i < 15) == (j < 15) ? noise(i, j) : 0; });
  DenseCall product(Driver::kGvd, false, 'V', 'L', 30, noise);
  product.itype = 2;
  ::testing::internal::CaptureStderr();
  EXPECT_EQ(blocks.run(), 0);
  EXPECT_EQ(product.run(), 0);
  const std::string said = ::testing::internal::GetCapturedStderr();
  EXPECT_NE(said.find("dsterf, n = 30: solved"), std::string::npos) << said;
  EXPECT_NE(said.find("dsyevd, n = 30: solved"), std::string::npos) << said;
  EXPECT_EQ(said.find("dsygvd"), std::string::npos) << said;
  EXPECT_TRUE(product.agrees_with_lapack());
}

TEST(Dense, SuperdcsOwnCallsOfLapackAreNotTaken) {
  for (DenseCall& call : all_dense_calls(40)) {
    ::testing::internal::CaptureStderr();
    EXPECT_EQ(call.run(), 0);
    EXPECT_EQ(::testing::internal::GetCapturedStderr(), "superdc_lapack: " + call.name() + ": " + kSolved + "\n");
  }
}

TEST(Dense, LapackGetsWhatIsNotFinite) {
  for (DenseCall& call : all_dense_calls(8, [](int i, int j) { return i == 6 && j == 2 ? NAN : 1.0; })) {
    if (call.driver != Driver::kEvr) expect_passed_on(call, "an entry is not finite");
  }
}

TEST(Dense, LapackGetsAnIndefiniteOrNearlySingularMass) {
  const int n = 30;
  for (DenseCall& call : all_dense_calls(n)) {
    if (call.driver != Driver::kGvd) continue;
    call.set_mass([](int i, int j) { return i == j ? 1 : i == 9 && j == 4 ? 2 : 0; });
    expect_passed_on(call, "B is not positive definite");
    call.verdict(n + 10);
    call.set_mass([](int i, int j) { return i == j && i != 3 ? 1 : 0; });
    expect_passed_on(call, "B is not positive definite");
    call.set_mass([](int i, int j) { return i == j ? 1 : i == 9 && j == 4 ? 1 - 1e-8 : 0; });
    expect_passed_on(call, "B is nearly singular");
    // L has 1 on its diagonal and -1.4 under it: no pivot is small.
    call.set_mass(tridiagonal([](int i) { return i > 0 ? 1 + 1.4 * 1.4 : 1; }, [](int) { return -1.4; }));
    expect_passed_on(call, "B is nearly singular");
  }
}

TEST(Dense, LapackTakesOverIntactInputsWhenMemoryRunsOut) {
  ::testing::internal::CaptureStderr();
  for (const DenseCall& fresh : all_dense_calls(6)) {
    if (fresh.job != 'V') continue;
    for (int index = 0;; ++index) {
      DenseCall call = fresh;
      int info = 0;
      {
        const FailingAllocation failure(index, true);
        info = call.run();
        if (!failure.happened()) break;
      }
      EXPECT_EQ(info, 0) << call.name() << ", allocation " << index;
      EXPECT_TRUE(call.agrees_with_lapack()) << "allocation " << index;
    }
  }
  EXPECT_NE(::testing::internal::GetCapturedStderr().find("passed on"), std::string::npos);
}

TEST(Dense, LapackGetsBadArgumentsAndQueries) {
  for (const DenseCall& fresh : all_dense_calls(5)) {
    const auto expect_lapacks = [&](auto field, auto value, bool is_query = false) {
      DenseCall ours = fresh;
      ours.*field = value;
      DenseCall theirs = ours;
      const int info = theirs.run_lapacks();
      EXPECT_EQ(info < 0, !is_query) << fresh.name();
      EXPECT_EQ(ours.verdict(info), "");
      EXPECT_EQ(ours.work[0], theirs.work[0]);
    };
    expect_lapacks(&DenseCall::lwork, -1, true);
    expect_lapacks(&DenseCall::job, 'I');
    expect_lapacks(&DenseCall::uplo, 'F');
    expect_lapacks(&DenseCall::n, -1);
    expect_lapacks(&DenseCall::lda, 4);
    expect_lapacks(&DenseCall::lwork, fresh.lwork - 1);
    if (fresh.driver == Driver::kEv) continue;
    expect_lapacks(&DenseCall::liwork, fresh.liwork - 1);
    if (fresh.is_complex) expect_lapacks(&DenseCall::lrwork, fresh.lrwork - 1);
    if (fresh.driver == Driver::kGvd) {
      expect_lapacks(&DenseCall::ldb, 4);
      expect_lapacks(&DenseCall::itype, 0);
    }
    if (fresh.driver != Driver::kEvr) continue;
    // il = 0, and vl = vu.
    for (const char range : {'X', 'I', 'V'}) expect_lapacks(&DenseCall::range, range);
    expect_lapacks(&DenseCall::ldz, std::toupper(fresh.job) == 'V' ? 4 : 0);
  }
}

// No LAPACK here has this name, so only superdc can answer. I + 1 1^T has the eigenvalue n + 1.
TEST(Dense, WideIntegersAndArgumentsThatAreNotRead) {
  const int64_t n = 9, length = 26 * n;
  std::vector<double> a(n * n, 1), w(n), z(n), work(length);
  for (int64_t i = 0; i < n; ++i) a[i + i * n] = 2;
  std::vector<int64_t> iwork(length);
  int64_t found = -1, info = -1;
  scipy_dsyevr_64_("V", "I", "L", &n, a.data(), &n, nullptr, nullptr, &n, &n, nullptr, &found, w.data(), z.data(), &n,
                   nullptr, work.data(), &length, iwork.data(), &length, &info);
  EXPECT_EQ(info, 0);
  EXPECT_EQ(found, 1);
  EXPECT_NEAR(w[0], n + 1, (n + 1) * bound(n));
  EXPECT_NEAR(std::abs(z[4]), 1.0 / 3, bound(n));
}

// LAPACK overwrites the triangle, and superdc leaves it.
TEST(DefaultSizes, SmallDenseMatricesGoToLapack) {
  for (DenseCall& call : all_dense_calls(20)) {
    const std::vector<double> before = call.a;
    ASSERT_EQ(call.run(), 0);
    EXPECT_NE(call.a, before) << call.name();
  }
}

TEST(DefaultSizes, DenseQueryPastLapacksIntegersAsksForNoWorkspace) {
  for (DenseCall& call : all_dense_calls(2)) {
    if (call.job != 'V' || call.driver == Driver::kEv || call.driver == Driver::kEvr) continue;
    call.n = call.lda = call.ldb = 32'767;
    call.lwork = -1;
    ASSERT_EQ(call.run(), 0);
    EXPECT_EQ(call.work[0], 1) << call.name();
  }
}

}  // namespace
}  // namespace sdc::test
