// The library's own threads. OpenMP's teams will not do in a guest: GCC's runtime hangs in the child of a fork once
// the forking thread has led a team, ends the process if it cannot start a thread, and shares its threads with the
// host.
#pragma once

#include <chrono>

#include "runtime/function_ref.h"

namespace sdc {

struct PoolThread;

// One piece of work on one thread of the pool. That thread has a large stack and the default floating-point mode, and
// takes no signal that is sent to the process. The work must not throw.
class Errand {
 public:
  Errand() = default;
  Errand(const Errand&) = delete;
  Errand& operator=(const Errand&) = delete;
  // Withdraws the work if it has not begun, and otherwise waits for it.
  ~Errand();

  // False if no thread can be had. `work` must live until it has ended.
  bool start(const FunctionRef<>& work);
  // Takes the work back, unless it has begun.
  void withdraw();
  // Whether the work has ended, or was withdrawn, within that time.
  bool wait_for(std::chrono::milliseconds time);
  // Lets work that has begun run on with nobody waiting. It must own all that it still uses.
  void abandon();

 private:
  PoolThread* thread_ = nullptr;
};

}  // namespace sdc
