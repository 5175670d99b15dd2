// Parallel loops.
#pragma once

#include <algorithm>

#include "runtime/function_ref.h"
#include "runtime/thread_role.h"
#include "runtime/types.h"

namespace sdc {

// The option `threads` as a count: 0 means what the host allows (thread_limit.h).
int resolve_threads(Index requested);

// This thread's role, completed with what only the host's thread can learn.
ThreadRole role_to_pass_on();

// What becomes of the parallel loops inside a loop's body: they run serially, or workers that have no iteration left
// join them. The second evens out a few long iterations.
enum class InnerLoops { kSerial, kShared };

// By how much the time of a step with that many threads counts, in thread-seconds. Help inside a loop is not counted.
inline int threads_charged(int threads) { return thread_role.is_in_loop ? 1 : threads; }

namespace detail {
void run_parallel(int threads, Index count, FunctionRef<Index, int> body, InnerLoops inner_loops);
}

// Calls body(i, worker) for each i in [0, count), handed out in order to at most `threads` workers numbered from 0.
// The calling thread is worker 0. The first exception ends the loop and is rethrown.
// Results must not depend on which worker takes which i.
template <class Body>
void parallel_for(int threads, Index count, const Body& body, InnerLoops inner_loops = InnerLoops::kSerial) {
  if (threads <= 1 || count <= 1) {
    for (Index i = 0; i < count; ++i) body(i, 0);
    return;
  }
  detail::run_parallel(threads, count, body, inner_loops);
}

// Calls body(begin, end, worker) on pieces of [0, count) of length `grain`.
template <class Body>
void parallel_ranges(int threads, Index count, Index grain, const Body& body) {
  parallel_for(threads, ceil_div(count, grain),
               [&](Index i, int worker) { body(i * grain, std::min(count, (i + 1) * grain), worker); });
}

}  // namespace sdc
