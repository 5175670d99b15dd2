// Uses fixed arrays and C's streams, because it runs inside the allocator and when memory is short.
#include "runtime/memory_limit.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <limits>
#include <string_view>

namespace sdc {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();
constexpr std::chrono::milliseconds kCacheTime{50};

using Text = std::array<char, 4096>;

// The names that one version of control groups uses.
struct Version {
  std::string_view file_system;
  // Empty in version 2, which has one hierarchy for all controllers.
  std::string_view controller;
  std::string_view limit_file;
  // The lines of memory.stat that count what cannot be dropped.
  std::array<std::string_view, 2> used;
};
constexpr std::array kVersions{Version{"cgroup", "memory", "/memory.limit_in_bytes", {"total_rss", "total_shmem"}},
                               Version{"cgroup2", "", "/memory.max", {"anon", "shmem"}}};

Text joined(std::string_view first, std::string_view second, std::string_view third = {}) {
  Text out{};
  std::size_t length = 0;
  for (const std::string_view part : {first, second, third}) {
    length += part.copy(&out[length], out.size() - 1 - length);
  }
  return out;
}

template <class Visit>
void for_each_line(const Text& path, const Visit& visit) {
  std::FILE* file = std::fopen(path.data(), "re");
  if (file == nullptr) return;
  for (Text line; std::fgets(line.data(), line.size(), file) != nullptr;) {
    visit(std::string_view(line.data(), std::strcspn(line.data(), "\n")));
  }
  std::fclose(file);
}

// Removes the first field from `rest` and returns it.
std::string_view next_field(std::string_view& rest, char separator = ' ') {
  const std::string_view field = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(rest.size(), field.size() + 1));
  return field;
}

bool lists(std::string_view list, std::string_view word) {
  do {
    if (next_field(list, ',') == word) return true;
  } while (!list.empty());
  return false;
}

double number_or(std::string_view digits, double otherwise) {
  unsigned long long value = 0;
  const bool is_number = std::from_chars(digits.data(), digits.data() + digits.size(), value).ec == std::errc();
  return is_number ? static_cast<double>(value) : otherwise;
}

double physical_memory() {
  static const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return bytes;
}

double headroom_of_group(std::string_view folder, const Version& version) {
  double left = kNoLimit;
  for_each_line(joined(folder, version.limit_file), [&](std::string_view line) { left = number_or(line, kNoLimit); });
  if (left >= physical_memory()) return kNoLimit;
  for_each_line(joined(folder, "/memory.stat"), [&](std::string_view line) {
    if (std::ranges::count(version.used, next_field(line)) > 0) left -= number_or(line, 0);
  });
  return std::max(left, 0.0);
}

// A line of mountinfo is: id parent device subtree mount-point options [tags] - file-system source options.
double headroom_under_mount(std::string_view root, std::string_view mount, std::string_view group,
                            const Version& version) {
  for (int field = 0; field < 3; ++field) next_field(mount);
  const std::string_view subtree = next_field(mount);
  const std::string_view mount_point = next_field(mount);
  while (!mount.empty() && next_field(mount) != "-") continue;
  if (next_field(mount) != version.file_system) return kNoLimit;
  next_field(mount);
  if (!version.controller.empty() && !lists(mount, version.controller)) return kNoLimit;
  // A container mounts only its own part of the hierarchy.
  if (subtree != "/") {
    if (!group.starts_with(subtree)) return kNoLimit;
    group.remove_prefix(subtree.size());
  }
  double least = kNoLimit;
  while (true) {
    least = std::min(least, headroom_of_group(joined(root, mount_point, group).data(), version));
    const std::size_t slash = group.rfind('/');
    if (slash == std::string_view::npos) return least;
    group = group.substr(0, slash);
  }
}

double recent_headroom() {
  using Clock = std::chrono::steady_clock;
  static constinit std::atomic<double> headroom = kNoLimit;
  static constinit std::atomic<Clock::time_point> expiry;
  if (Clock::now() >= expiry.load()) {
    headroom = control_group_headroom();
    expiry = Clock::now() + kCacheTime;
  }
  return headroom;
}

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

// A line of /proc/self/cgroup is id:controllers:group.
double control_group_headroom(const char* root) {
  double least = kNoLimit;
  for_each_line(joined(root, "/proc/self/cgroup"), [&](std::string_view group) {
    next_field(group, ':');
    const std::string_view controllers = next_field(group, ':');
    for (const Version& version : kVersions) {
      if (!lists(controllers, version.controller)) continue;
      for_each_line(joined(root, "/proc/self/mountinfo"), [&](std::string_view mount) {
        least = std::min(least, headroom_under_mount(root, mount, group, version));
      });
    }
  });
  return least;
}

double available_memory() { return std::min({physical_memory(), address_space_limit(), recent_headroom()}); }

bool fits_control_group(std::size_t bytes) {
  // More than a process can touch while the cached figure is valid.
  constexpr double kSafeDistance = 1e9;
  const auto wanted = static_cast<double>(bytes);
  return wanted + kSafeDistance < recent_headroom() || wanted < control_group_headroom();
}

bool can_map(std::size_t bytes) {
  void* mapping = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return mapping != MAP_FAILED && munmap(mapping, bytes) == 0;
}

}  // namespace sdc
