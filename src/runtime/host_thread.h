// The thread on which the host called us. Callbacks belong on it, but some work does not.
#pragma once

#include <cfenv>
#include <functional>

#include "runtime/function_ref.h"

namespace sdc {

// The state of the host's thread that a call changes, and puts back however it ends.
class HostState {
 public:
  HostState();
  HostState(const HostState&) = delete;
  HostState& operator=(const HostState&) = delete;
  ~HostState();

 private:
  std::fenv_t floating_point_{};
  int cancellation_ = 0;
};

// Runs the host's code on the host's thread, outside the present call: whatever it asks of the library starts afresh.
void call_back(FunctionRef<> callback);

// Runs work() on one of the library's threads while this one serves its callbacks. Exceptions pass both ways.
// Returns false, with nothing done, if no thread can be started.
bool run_aside(FunctionRef<> work);

// Runs work() here if this thread has stack enough for LAPACK, and aside otherwise.
void run_with_enough_stack(FunctionRef<> work);

// Runs work that cannot pause for checkpoints, such as one long LAPACK call. If the call is cancelled meanwhile, this
// throws at once and the work ends in the background, so it must own all that it touches.
void run_abandonably(std::function<void()> work);

}  // namespace sdc
