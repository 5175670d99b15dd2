// Keeps the ranks on a node from starting more threads than it has cores.
#pragma once

#include "team.h"

namespace sdc::mpi {

// Collective. Lowers this thread's OpenMP setting to the rank's share of its cores, and restores it at the end.
class ThreadShare {
 public:
  explicit ThreadShare(const Team& team);
  ThreadShare(const ThreadShare&) = delete;
  ThreadShare& operator=(const ThreadShare&) = delete;
  ~ThreadShare();

 private:
  [[maybe_unused]] int found_ = 1;
};

}  // namespace sdc::mpi
