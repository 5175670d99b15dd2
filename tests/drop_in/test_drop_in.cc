// The suite EverySize runs with SUPERDC_LAPACK_MIN_N=0, and DefaultSizes without it.
#include <climits>
#include <cmath>

#include "call.h"
#include "drop_in/routines.h"
#include "superdc.h"
#include "support/allocations.h"

namespace {

std::string blamed_routine;
int blamed_argument = 0;

}  // namespace

// Replaces LAPACK's handler, as its manual invites programs to.
extern "C" void xerbla_(const char* routine, const int* argument, std::size_t length) {
  blamed_routine.assign(routine, std::min<std::size_t>(length, 6));
  blamed_argument = *argument;
}

namespace sdc::test {
namespace {

TEST(EverySize, EachRoutineAndJobIsSolvedBySuperdc) {
  for (const int n : {0, 1, 2, 25, 26, 150}) {
    for (Call& call : all_calls(n)) {
      ASSERT_EQ(call.run(), 0) << call.name();
      EXPECT_TRUE(call.accurate());
      EXPECT_TRUE(call.solved_by_superdc()) << call.name();
    }
  }
}

TEST(EverySize, ExtremeScalesAndBandwidths) {
  for (const auto& [bandwidth, scale] : {std::pair{0, 1.0}, {2, 1e300}, {1, 1e-300}, {45, 1.0}}) {
    for (Call& call : all_calls(40, bandwidth, scale)) {
      ASSERT_EQ(call.run(), 0) << call.name();
      EXPECT_TRUE(call.accurate());
    }
  }
}

TEST(EverySize, WorkspaceHoldsLapacksLengthsOnReturn) {
  for (const int n : {1, 25, 26, 32, 33}) {
    for (Call& call : all_calls(n)) {
      if (call.routine == Routine::kDsterf) continue;
      ASSERT_EQ(call.run(), 0) << call.name();
      EXPECT_EQ(call.get(call.work, 0), Call::Complex(call.lwork)) << call.name();
      EXPECT_EQ(call.iwork[0], call.liwork) << call.name();
      EXPECT_TRUE(!call.is_complex() || call.rwork[0] == call.lrwork) << call.name();
    }
  }
}

TEST(EverySize, BandHoldsASimilarTridiagonalMatrixOnReturn) {
  for (Call& call : all_calls(30)) {
    if (!call.is_band()) continue;
    ASSERT_EQ(call.run(), 0);
    const bool upper = std::toupper(call.uplo) == 'U';
    for (int j = 1; j + 1 < call.n; ++j) {
      const int diagonal = j * call.ldab + (upper ? call.kd : 0);
      EXPECT_EQ(call.get(call.ab, diagonal), call.d[j]) << call.name();
      EXPECT_EQ(call.get(call.ab, diagonal + (upper ? -1 : 1)), 0.0) << call.name();
    }
  }
}

template <class Field>
void expect_blamed(Call call, Field Call::*field, Field value, int argument) {
  call.*field = value;
  blamed_argument = 0;
  EXPECT_EQ(call.run(), -argument) << call.name();
  EXPECT_EQ(blamed_argument, argument) << call.name();
  EXPECT_EQ(blamed_routine, call.name().substr(0, 6));
}

TEST(EverySize, BadArgumentsReachXerbla) {
  for (const Call& call : all_calls(40)) {
    if (call.routine == Routine::kDsterf) {
      expect_blamed(call, &Call::n, -1, 1);
      continue;
    }
    const int ldz = call.is_band() ? 9 : 6;
    expect_blamed(call, &Call::job, 'X', 1);
    expect_blamed(call, &Call::n, -1, call.is_band() ? 3 : 2);
    expect_blamed(call, &Call::ldz, std::toupper(call.job) == 'N' ? 0 : call.n - 1, ldz);
    expect_blamed(call, &Call::lwork, call.lwork - 1, ldz + 2);
    expect_blamed(call, &Call::liwork, call.liwork - 1, ldz + (call.is_complex() ? 6 : 4));
    if (call.is_complex()) expect_blamed(call, &Call::lrwork, call.lrwork - 1, ldz + 4);
    if (!call.is_band()) continue;
    expect_blamed(call, &Call::job, 'I', 1);
    expect_blamed(call, &Call::uplo, 'F', 2);
    expect_blamed(call, &Call::kd, -1, 4);
    expect_blamed(call, &Call::ldab, call.kd, 6);
  }
}

TEST(EverySize, NotANumberGoesToLapack) {
  Call call(Routine::kDsterf, 'N', 40);
  call.d[7] = std::nan("");
  // LAPACK runs out of iterations.
  EXPECT_GT(call.run(), 0);
  EXPECT_FALSE(call.solved_by_superdc());
}

TEST(EverySize, TheThreadsProgressCallbackIsNotCalled) {
  int reports = 0;
  const sdc_progress_fn count = [](void* user, const char*, double) { return ++*static_cast<int*>(user); };
  ASSERT_EQ(sdc_thread_set_progress(count, &reports), SDC_OK);
  for (Call& call : all_calls(150)) {
    EXPECT_EQ(call.run(), 0);
    EXPECT_TRUE(call.solved_by_superdc()) << call.name();
  }
  sdc_progress_fn progress = nullptr;
  void* user = nullptr;
  sdc_thread_get_progress(&progress, &user);
  sdc_thread_set_progress(nullptr, nullptr);
  EXPECT_EQ(reports, 0);
  EXPECT_TRUE(progress == count && user == &reports);
}

TEST(EverySize, LapackTakesOverIntactInputsWhenMemoryRunsOut) {
  for (const Call& fresh : all_calls(27, 2)) {
    for (int index = 0;; ++index) {
      Call call = fresh;
      int info = 0;
      {
        const FailingAllocation failure(index, true);
        info = call.run();
        if (!failure.happened()) break;
      }
      ASSERT_EQ(info, 0) << call.name() << ", allocation " << index;
      ASSERT_TRUE(call.accurate()) << "allocation " << index;
      ASSERT_TRUE(index > 0 || !call.solved_by_superdc()) << call.name();
    }
  }
}

TEST(DefaultSizes, SmallMatricesGoToLapack) {
  for (Call& call : all_calls(20)) {
    ASSERT_EQ(call.run(), 0) << call.name();
    EXPECT_TRUE(call.accurate());
    EXPECT_FALSE(call.solved_by_superdc()) << call.name();
  }
}

TEST(DefaultSizes, LargeMatricesGoToSuperdc) {
  const int n = 3000;
  std::vector<double> d(n, 2);
  std::vector<double> e(n, -1);
  int info = 99;
  dsterf_(&n, d.data(), e.data(), &info);
  ASSERT_EQ(info, 0);
  EXPECT_EQ(e, std::vector<double>(n, -1));
  for (int k = 0; k < n; ++k) ASSERT_NEAR(d[k], 2 - 2 * std::cos(M_PI * (k + 1) / (n + 1)), 1e-12);
}

TEST(DefaultSizes, QueryPastLapacksIntegersAsksForNoWorkspace) {
  Call call(Routine::kDstevd, 'V', 2);
  call.lwork = -1;
  call.n = call.ldz = 46338;
  ASSERT_EQ(call.run(), 0);
  EXPECT_EQ(call.work[0], 1 + 4 * 46338.0 + 46338.0 * 46338.0);
  call.n = call.ldz = 46339;
  ASSERT_EQ(call.run(), 0);
  EXPECT_EQ(call.work[0], 1);
}

TEST(DefaultSizes, NoQueryOverflowsAtAnyBandwidth) {
  for (Call& call : all_calls(2)) {
    if (call.routine == Routine::kDsterf) continue;
    for (const int n : {23'100, 23'200, 32'766, 32'767, 40'000, 46'339, 70'000, 1 << 30, INT_MAX}) {
      for (const int kd : {0, 313, n - 1}) {
        call.n = call.ldz = n;
        call.kd = kd;
        call.ldab = kd + 1;
        call.lwork = -1;
        ASSERT_EQ(call.run(), 0) << call.name();
        const double reals = std::max(call.work[0], call.is_complex() ? call.rwork[0] : 0);
        EXPECT_TRUE(call.work[0] >= 1 && call.iwork[0] >= 1) << call.name() << ", kd " << kd;
        EXPECT_TRUE(!call.is_complex() || call.rwork[0] >= 1) << call.name();
        // An overflow can also wrap round to a positive length.
        EXPECT_TRUE(std::toupper(call.job) == 'N' || reals == 1 || reals >= 1.0 * n * n)
            << call.name() << ", kd " << kd;
      }
    }
  }
}

TEST(DefaultSizes, PastLapacksIntegersEigenvaluesWithoutDigitsFail) {
  const int n = 46'339;
  const int one = 1;
  std::vector<double> d(n, 2);
  std::vector<double> e(n, -1);
  d[0] = 1e30;
  const std::vector<double> before = d;
  double z = 0;
  double work = 0;
  int iwork = 0;
  int info = 0;
  dstevd_("V", &n, d.data(), e.data(), &z, &n, &work, &one, &iwork, &one, &info);
  EXPECT_EQ(info, 1);
  EXPECT_EQ(d, before);
}

}  // namespace
}  // namespace sdc::test
