// The ranks of one collective call.
#pragma once

#include <initializer_list>

#include "failure.h"

namespace sdc::mpi {

// A BLACS process grid, and this process's place in it.
struct Grid {
  // Fails, on this rank alone, if the process is not in the descriptor's grid.
  Grid(const int* descriptor, const char* name);

  MPI_Comm communicator() const;
  // Ranks in a Team run along the rows.
  int rank() const { return row * cols + col; }

  int context = -1;
  int rows = 0, cols = 0, row = -1, col = -1;
};

struct NamedValue {
  const char* name;
  Index value;
};

// A private communicator, so that no message can meet one of the caller's. Whatever can fail on one rank alone,
// allocations included, must run inside together(): otherwise the other ranks would wait for ever.
class Team {
 public:
  explicit Team(MPI_Comm parent);
  explicit Team(const Grid& grid);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  MPI_Comm communicator() const { return communicator_; }
  int rank() const { return rank_; }
  int size() const { return size_; }

  // Runs local work. If it throws on any rank, all throw the failure of the lowest such rank.
  template <class Work>
  void together(const Work& work) const {
    Failure failure;
    try {
      work();
    } catch (...) {
      failure = current_failure();
    }
    settle(failure);
  }

  // Fails on all ranks unless each value is the same on all.
  void require_same(std::initializer_list<NamedValue> values) const;
  // Of any length.
  void broadcast(void* data, Index bytes, int root) const;

 private:
  void join(MPI_Comm parent, int key);
  void settle(Failure failure) const;

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 0;
};

}  // namespace sdc::mpi
