#include "runtime/memory_limit.h"

#include <algorithm>

#include "runtime/recent.h"

namespace sdc {
namespace {

constinit Recent recent_headroom(os::memory_headroom, std::chrono::milliseconds(50));

}  // namespace

double available_memory(double address_space) {
  static const double physical = os::physical_memory();
  return std::min({physical, address_space, recent_headroom.value()});
}

bool fits_control_group(std::size_t bytes) {
  // More than a process can touch while the cached figure is valid.
  constexpr double kSafeDistance = 1e9;
  const auto wanted = static_cast<double>(bytes);
  return wanted + kSafeDistance < recent_headroom.value() || wanted < os::memory_headroom();
}

}  // namespace sdc
