#include "runtime/thread_limit.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "runtime/host_openmp.h"
#include "runtime/recent.h"
#include "runtime/system/system.h"

namespace sdc {
namespace {

constinit Recent recent_quota(os::processor_quota, std::chrono::seconds(1));
thread_local constinit int sharers_of_this_thread = 0;

int count_in(const char* variable) {
  return parse_thread_count(std::getenv(variable));  // NOLINT(concurrency-mt-unsafe): nothing here sets it
}

}  // namespace

int ThreadLimits::allowed() const {
  double threads = setting > 0 ? setting : processors;
  if (ceiling > 0) threads = std::min<double>(threads, ceiling);
  // Rounded up, since one thread would leave a third of one and a half processors unused.
  const double paid_for = std::ceil(quota);
  threads = std::min(threads, sharers > 0 ? std::min<double>(processors, paid_for) / sharers : paid_for);
  return static_cast<int>(std::clamp<double>(threads, 1, kMostThreads));
}

ThreadLimits host_thread_limits() {
  static const int from_environment = count_in("OMP_NUM_THREADS");
  ThreadLimits limits{.quota = recent_quota.value(),
                      .setting = from_environment,
                      .ceiling = thread_ceiling(),
                      .sharers = sharers_of_this_thread};
  const OpenMp* runtime = look_for_openmp();
  if (runtime != nullptr) limits.setting = runtime->get_max_threads();
  if (runtime != nullptr && runtime->get_thread_limit != nullptr) {
    limits.ceiling = std::min(limits.ceiling, runtime->get_thread_limit());
  }
  // A runtime that has bound this thread to one place still knows of the others.
  const bool is_known = runtime != nullptr && runtime->get_num_procs != nullptr;
  limits.processors = is_known ? runtime->get_num_procs() : os::usable_processors();
  return limits;
}

int thread_ceiling() {
  static const int from_environment = count_in("OMP_THREAD_LIMIT");
  return from_environment > 0 ? from_environment : kMostThreads;
}

int exchange_sharers(int sharers) { return std::exchange(sharers_of_this_thread, sharers); }

int parse_thread_count(const char* value) {
  if (value == nullptr) return 0;
  char* end = nullptr;
  const long count = std::strtol(value, &end, 10);
  end += std::strspn(end, " \t\r\n");
  // The rest of a list is for nested regions.
  return *end == '\0' || *end == ',' ? static_cast<int>(std::clamp<long>(count, 0, kMostThreads)) : 0;
}

}  // namespace sdc
