#include "runtime/memory_limit.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

#include "runtime/control_groups.h"
#include "runtime/recent.h"

namespace sdc {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

double physical_memory() {
  static const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return bytes;
}

double headroom() { return control_group_headroom(physical_memory()); }

constinit Recent recent_headroom(headroom, std::chrono::milliseconds(50));

}  // namespace

double address_space_limit() {
  double least = kNoLimit;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    least = std::min(least, static_cast<double>(limit.rlim_cur));
  }
  return least;
}

double available_memory(double address_space) {
  return std::min({physical_memory(), address_space, recent_headroom.value()});
}

bool fits_control_group(std::size_t bytes) {
  // More than a process can touch while the cached figure is valid.
  constexpr double kSafeDistance = 1e9;
  const auto wanted = static_cast<double>(bytes);
  return wanted + kSafeDistance < recent_headroom.value() || wanted < headroom();
}

bool can_map(std::size_t bytes) {
  void* mapping = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return mapping != MAP_FAILED && munmap(mapping, bytes) == 0;
}

}  // namespace sdc
