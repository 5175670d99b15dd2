// Parallel loops, and the gate before BLAS.
#include <gtest/gtest.h>

#include <array>
#include <atomic>
#include <functional>
#include <thread>

#include "runtime/blas_gate.h"
#include "runtime/error.h"
#include "runtime/loaded_blas.h"
#include "runtime/threads.h"

extern "C" [[gnu::weak]] int openblas_get_parallel();

namespace sdc::test {
namespace {

TEST(Loops, EachIterationRunsOnceAndNoWorkerNumberIsShared) {
  for (const int threads : {2, 3, 9}) {
    std::vector<int> runs(5000);
    std::vector<std::atomic<int>> busy(threads);
    parallel_for(threads, std::ssize(runs), [&](Index i, int worker) {
      EXPECT_EQ(busy.at(worker)++, 0);
      parallel_for(threads, 3, [&](Index, int inner) { runs[i] += 1 + inner; });
      --busy[worker];
    });
    EXPECT_EQ(std::ranges::count(runs, 3), std::ssize(runs));
  }
}

TEST(Loops, AnotherWorkersFailureReachesTheCaller) {
  std::atomic<bool> has_failed = false;
  const auto body = [&](Index, int worker) {
    while (worker == 0 && !has_failed) std::this_thread::yield();
    if (worker == 0) return;
    has_failed = true;
    fail(SDC_ERR_RANK, "from a worker");
  };
  EXPECT_THROW(parallel_for(2, 2, body), Error);
}

TEST(Loops, SharedInnerLoopsRunEachIterationOnceWithinTheirThreads) {
  constexpr Index kInner = 50;
  for (const int threads : {2, 3, 9}) {
    for (Index outer = 2; outer < 40; ++outer) {
      std::vector<int> runs(outer * kInner);
      const auto body = [&](Index i, int) {
        std::array<std::atomic<int>, 2> busy{};
        parallel_for(2, kInner, [&](Index j, int worker) {
          EXPECT_EQ(busy.at(worker)++, 0);
          parallel_for(threads, 3, [&](Index, int innermost) { runs[i * kInner + j] += 1 + innermost; });
          --busy[worker];
        });
      };
      parallel_for(threads, outer, body, InnerLoops::kShared);
      EXPECT_EQ(std::ranges::count(runs, 3), std::ssize(runs));
    }
  }
}

// Runs an inner loop on worker `owner` of two, whose first iteration ends only once the other worker has come to help.
void run_with_help(int owner, const std::function<void(bool is_helping)>& action) {
  std::atomic<int> arrived = 0;
  std::atomic<bool> has_help = false;
  const auto body = [&](Index, int worker) {
    for (++arrived; arrived < 2;) std::this_thread::yield();
    if (worker != owner) return;
    parallel_for(2, 2, [&](Index, int inner) {
      if (inner > 0) has_help = true;
      while (!has_help) std::this_thread::yield();
      action(inner > 0);
    });
    action(false);
  };
  parallel_for(2, 2, body, InnerLoops::kShared);
}

TEST(Loops, AFailureInASharedLoopStopsItsOwnerAndReachesTheCaller) {
  for (const int owner : {0, 1}) {
    for (const bool fails_in_helper : {false, true}) {
      std::atomic<int> owners_calls = 0;
      const auto action = [&](bool is_helping) {
        owners_calls += is_helping ? 0 : 1;
        if (is_helping == fails_in_helper) throw std::domain_error("from a worker");
      };
      EXPECT_THROW(run_with_help(owner, action), std::domain_error);
      EXPECT_LE(owners_calls, 1);
    }
  }
}

TEST(BlasGate, AdmitsNoMoreThanTheLoadedBlasTakes) {
  if (openblas_get_parallel != nullptr) {
    EXPECT_TRUE(loaded_blas().is_openblas());
    EXPECT_EQ(blas_callers() == 1, openblas_get_parallel() == 0);
  }
  if (blas_callers() > 128) GTEST_SKIP() << "this BLAS takes any number of callers";
  std::atomic<int> inside = 0;
  std::vector<std::thread> threads(blas_callers() + 8);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      const BlasCall gate;
      EXPECT_LE(++inside, blas_callers());
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      --inside;
    });
  }
  for (std::thread& thread : threads) thread.join();
}

TEST(BlasGate, KeepsACountThatTheHostSetsMeanwhile) {
  const LoadedBlas& blas = loaded_blas();
  if (blas.kind != BlasKind::kOpenBlasPthread) GTEST_SKIP() << "this BLAS has no count for the whole process";
  const int found = blas.get_threads();
  blas.set_threads(2);
  {
    const BlasCall gate;
    EXPECT_EQ(blas.get_threads(), 1);
    blas.set_threads(3);
  }
  EXPECT_EQ(blas.get_threads(), 3);
  blas.set_threads(found);
}

}  // namespace
}  // namespace sdc::test
