// Keeps the ranks on a node from starting more threads than it has cores.
#pragma once

#include "team.h"

namespace sdc::mpi {

// Collective. Holds this thread's calls to the rank's share of its cores while it lives.
class ThreadShare {
 public:
  explicit ThreadShare(const Team& team);
  ThreadShare(const ThreadShare&) = delete;
  ThreadShare& operator=(const ThreadShare&) = delete;
  ~ThreadShare();

 private:
  int64_t found_ = 0;
};

}  // namespace sdc::mpi
