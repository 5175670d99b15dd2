// How many threads the host allows.
#pragma once

#include <limits>

namespace sdc {

// The largest value of the option `threads`.
inline constexpr int kMostThreads = 1024;

struct ThreadLimits {
  // Those that this thread may run on.
  int processors = 1;
  // The control groups' CPU quota, in processors.
  double quota = std::numeric_limits<double>::infinity();
  // The others are 0 where they are not set. First, OpenMP's thread count.
  int setting = 0;
  // OpenMP's thread limit.
  int ceiling = 0;
  // The processes that divide the processors and the quota among them.
  int sharers = 0;

  // The default of the option `threads`.
  int allowed() const;
};

// Asks the host's OpenMP runtime, or reads OpenMP's variables if there is none. Only for the host's thread. The quota
// may be a second old.
ThreadLimits host_thread_limits();

// OMP_THREAD_LIMIT, or else kMostThreads. As in OpenMP, it caps even a count that is asked for.
int thread_ceiling();

// Sets `sharers` for this thread's calls, and returns the former number.
int exchange_sharers(int sharers);

// The positive number that stands first in the value of an OpenMP variable, up to kMostThreads; or 0.
int parse_thread_count(const char* value);

}  // namespace sdc
