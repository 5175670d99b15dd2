// What the current thread is doing for the library. Code that is handed no Context finds its call here.
#pragma once

#include "runtime/scope.h"
#include "superdc.h"

namespace sdc {

class Context;
class Relay;
class Team;

struct ThreadRole {
  // The call that this thread works for, if any.
  Context* context = nullptr;
  // It only takes a share of another thread's parallel loop, and so runs no callback.
  bool is_assisting = false;
  // Parallel loops run serially, because this thread is in one already.
  bool is_in_loop = false;
  // Where not null, they are offered to these workers instead.
  Team* team = nullptr;
  // The threads that the host allowed when the call began; 0 outside a call.
  int host_threads = 0;
  // The threads that one BLAS call may use.
  int blas_threads = 1;
  // Where not null, callbacks go through it to the host's thread.
  Relay* relay = nullptr;
  // From sdc_thread_set_progress.
  sdc_progress_fn progress = nullptr;
  void* progress_user = nullptr;
};

inline thread_local constinit ThreadRole thread_role;

// Gives this thread another role for as long as the result lives.
[[nodiscard]] inline auto scoped_role(const ThreadRole& role) { return scoped_value(thread_role, role); }

}  // namespace sdc
