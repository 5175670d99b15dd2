// The threads that MKL is given. It is linked with mock_mkl.c, unless the build has MKL itself.
#include <gtest/gtest.h>

#include "runtime/blas_gate.h"
#include "runtime/host_thread.h"
#include "runtime/loaded_blas.h"
#include "runtime/thread_role.h"

extern "C" {
int MKL_Get_Max_Threads();
void MKL_Set_Num_Threads(int threads);
int MKL_Set_Num_Threads_Local(int threads);
int MKL_Domain_Set_Num_Threads(int threads, int domain);
}

namespace sdc::test {
namespace {

int threads_given(int wanted) {
  const auto roomy = scoped_role({.host_threads = 8});
  int given = 0;
  // As for a host's thread whose stack is small.
  EXPECT_TRUE(run_aside([&] {
    run_with_threaded_blas(wanted, [&] {
      const BlasCall gate;
      given = MKL_Get_Max_Threads();
    });
  }));
  return given;
}

TEST(MklThreads, StayWithinAllThatTheHostHasToldIt) {
  constexpr int kBlasDomain = 1;
  ASSERT_EQ(loaded_blas().kind, BlasKind::kMkl);
  MKL_Set_Num_Threads(6);
  EXPECT_EQ(threads_given(4), 4);
  EXPECT_EQ(threads_given(8), 6);
  MKL_Set_Num_Threads_Local(3);
  EXPECT_EQ(threads_given(8), 3);
  EXPECT_EQ(MKL_Set_Num_Threads_Local(0), 3);
  MKL_Domain_Set_Num_Threads(2, kBlasDomain);
  EXPECT_EQ(threads_given(8), 2);
  MKL_Set_Num_Threads(1);
  EXPECT_EQ(threads_given(8), 1);
}

}  // namespace
}  // namespace sdc::test
