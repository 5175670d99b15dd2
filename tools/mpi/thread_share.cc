#include "thread_share.h"

#include <sched.h>

#include <algorithm>
#include <array>
#include <bitset>

namespace sdc::mpi {

namespace {

constexpr int kMostCores = 1024;

// All of them, where the system does not tell.
std::bitset<kMostCores> usable_cores() {
  std::bitset<kMostCores> cores;
#ifdef __linux__
  cpu_set_t mine;
  const bool known = sched_getaffinity(0, sizeof mine, &mine) == 0;
  for (int cpu = 0; known && cpu < kMostCores; ++cpu) cores[cpu] = CPU_ISSET(cpu, &mine);
#endif
  return cores.any() ? cores : ~cores;
}

// The most ranks that may run on any one of this rank's cores: 1 where mpirun has bound them to cores of their own.
int ranks_sharing_cores(const Team& team) {
  const auto may_use = usable_cores();
  std::array<int, kMostCores> ranks{};
  for (int cpu = 0; cpu < kMostCores; ++cpu) ranks[cpu] = may_use[cpu] ? 1 : 0;

  MPI_Comm node = MPI_COMM_NULL;
  check_mpi(MPI_Comm_split_type(team.communicator(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
  const int code = MPI_Allreduce(MPI_IN_PLACE, ranks.data(), kMostCores, MPI_INT, MPI_SUM, node);
  MPI_Comm_free(&node);
  check_mpi(code);

  int most = 1;
  for (int cpu = 0; cpu < kMostCores; ++cpu) most = std::max(most, may_use[cpu] ? ranks[cpu] : 0);
  return most;
}

}  // namespace

ThreadShare::ThreadShare(const Team& team) { check(sdc_thread_share_cores(ranks_sharing_cores(team), &found_)); }

ThreadShare::~ThreadShare() { sdc_thread_share_cores(found_, nullptr); }

}  // namespace sdc::mpi
