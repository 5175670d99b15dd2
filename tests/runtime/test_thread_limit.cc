// How the host's limits combine into a number of threads. tests/capi/guest.c counts the threads that then start.
#include <gtest/gtest.h>

#include <thread>

#include "runtime/context.h"
#include "runtime/system/system.h"
#include "runtime/thread_limit.h"
#include "runtime/threads.h"

namespace sdc::test {
namespace {

int allowed(const ThreadLimits& limits) { return limits.allowed(); }

TEST(ThreadLimit, TheTightestHolds) {
  EXPECT_EQ(allowed({.processors = 64}), 64);
  EXPECT_EQ(allowed({.processors = 4096}), kMostThreads);
  EXPECT_EQ(allowed({.processors = 64, .quota = 2}), 2);
  EXPECT_EQ(allowed({.processors = 64, .quota = 1.5}), 2);
  EXPECT_EQ(allowed({.processors = 64, .quota = 0.01}), 1);
  EXPECT_EQ(allowed({.processors = 2, .quota = 8}), 2);
  EXPECT_EQ(allowed({.processors = 2, .setting = 8}), 8);
  EXPECT_EQ(allowed({.processors = 64, .quota = 4, .setting = 8}), 4);
  EXPECT_EQ(allowed({.processors = 64, .quota = 4, .setting = 8, .ceiling = 3}), 3);
}

TEST(ThreadLimit, SharersDivideTheProcessorsAndTheQuota) {
  EXPECT_EQ(allowed({.processors = 64, .sharers = 5}), 12);
  EXPECT_EQ(allowed({.processors = 64, .quota = 8, .sharers = 4}), 2);
  EXPECT_EQ(allowed({.processors = 64, .setting = 3, .sharers = 4}), 3);
  EXPECT_EQ(allowed({.processors = 8, .setting = 64, .sharers = 1}), 8);
  EXPECT_EQ(allowed({.processors = 2, .sharers = 4}), 1);
}

TEST(ThreadLimit, VariablesAreReadAsOpenMpReadsThem) {
  for (const char* four : {"4", " 4 ", "+4", "4,2", "4 , 2", "4\r"}) EXPECT_EQ(parse_thread_count(four), 4) << four;
  for (const char* bad : {"", "0", "-4", "four", "4x", "4.5", ",4"}) EXPECT_EQ(parse_thread_count(bad), 0) << bad;
  EXPECT_EQ(parse_thread_count(nullptr), 0);
  EXPECT_EQ(parse_thread_count("99999999999999999999999"), kMostThreads);
}

TEST(ThreadLimit, TheHostsQuotaIsTheSystems) { EXPECT_EQ(host_thread_limits().quota, os::processor_quota()); }

TEST(ThreadLimit, SharingHoldsForOneThreadAndFromItsNextCall) {
  const int alone = resolve_threads(0);
  {
    const Context call{Options()};
    ASSERT_EQ(sdc_thread_share_cores(1 << 20, nullptr), SDC_OK);
    EXPECT_EQ(resolve_threads(0), alone);
  }
  EXPECT_EQ(Context(Options()).threads(), 1);
  EXPECT_EQ(resolve_threads(2), std::min(2, thread_ceiling()));
  std::thread([&] { EXPECT_EQ(resolve_threads(0), alone); }).join();
  int64_t former = 0;
  EXPECT_EQ(sdc_thread_share_cores(-1, &former), SDC_ERR_ARGUMENT);
  ASSERT_EQ(sdc_thread_share_cores(0, &former), SDC_OK);
  EXPECT_EQ(former, 1 << 20);
  EXPECT_EQ(resolve_threads(0), alone);
}

}  // namespace
}  // namespace sdc::test
