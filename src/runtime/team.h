// How the workers of a parallel loop (threads.h) share out its iterations, and those of the loops inside them.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "runtime/function_ref.h"
#include "runtime/types.h"

namespace sdc {

// The iterations of one loop, which each worker takes one at a time.
class Iterations {
 public:
  Iterations(Index count, FunctionRef<Index, int> body) : count_(count), body_(body) {}

  void run(int worker) {
    for (Index i = next_++; i < count_; i = next_++) body_(i, worker);
  }
  bool has_more() const { return next_ < count_; }
  void stop() { next_ = count_; }

 private:
  const Index count_;
  const FunctionRef<Index, int> body_;
  std::atomic<Index> next_ = 0;
};

// Workers that have run out of iterations of an outer loop join the inner loops of those that have not.
class Team {
 public:
  // Each worker's whole part: iterations of `outer`, and then help until no other worker is in one.
  void work(Iterations& outer, int worker);
  // Runs a loop that lies inside an iteration. The caller is its worker 0, and up to threads - 1 others may join.
  // An exception in one of those is thrown both there and here.
  void share(Iterations& inner, int threads);

 private:
  struct Offer;

  void help();
  void join(Offer& offer, int worker);
  // Makes a change under the lock, and wakes those who wait.
  void announce(FunctionRef<> change);
  // False if `is_ready`, which is asked under the lock, has not come to hold within about kCheckpointInterval.
  template <class Condition>
  bool await(std::unique_lock<std::mutex>& lock, const Condition& is_ready);

  std::mutex mutex_;
  std::condition_variable changed_;
  // What a waiting worker spins on, since it cannot look at the rest without the lock.
  std::atomic<Index> changes_ = 0;
  Offer* offers_ = nullptr;
  int in_outer_loop_ = 0;
};

}  // namespace sdc
