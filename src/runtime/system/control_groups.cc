// Uses fixed arrays and C's streams, because it runs inside the allocator and when memory is short.
#include "runtime/system/control_groups.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <limits>
#include <string_view>

namespace sdc {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

using Text = std::array<char, 4096>;

// Version 1 has a hierarchy for each controller, and version 2 one for all.
enum class Version { kOne, kTwo };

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

double number_in(std::string_view folder, std::string_view file, double otherwise) {
  double number = otherwise;
  for_each_line(joined(folder, file), [&](std::string_view line) { number = number_or(line, otherwise); });
  return number;
}

// A line of mountinfo is: id parent device subtree mount-point options [tags] - file-system source options.
template <class Limit>
double least_under_mount(std::string_view root, std::string_view mount, std::string_view group,
                         std::string_view controller, Version version, const Limit& limit_of) {
  for (int field = 0; field < 3; ++field) next_field(mount);
  const std::string_view subtree = next_field(mount);
  const std::string_view mount_point = next_field(mount);
  while (!mount.empty() && next_field(mount) != "-") continue;
  if (next_field(mount) != (version == Version::kOne ? "cgroup" : "cgroup2")) return kUnlimited;
  next_field(mount);
  if (version == Version::kOne && !lists(mount, controller)) return kUnlimited;
  // A container mounts only its own part of the hierarchy.
  if (subtree != "/") {
    if (!group.starts_with(subtree)) return kUnlimited;
    group.remove_prefix(subtree.size());
  }
  double least = kUnlimited;
  while (true) {
    least = std::min(least, limit_of(joined(root, mount_point, group).data(), version));
    const std::size_t slash = group.rfind('/');
    if (slash == std::string_view::npos) return least;
    group = group.substr(0, slash);
  }
}

// The least limit_of(folder, version) among the groups. A line of /proc/self/cgroup is id:controllers:group.
template <class Limit>
double least_limit(std::string_view root, std::string_view controller, const Limit& limit_of) {
  double least = kUnlimited;
  for_each_line(joined(root, "/proc/self/cgroup"), [&](std::string_view group) {
    next_field(group, ':');
    const std::string_view controllers = next_field(group, ':');
    const Version version = controllers.empty() ? Version::kTwo : Version::kOne;
    if (version == Version::kOne && !lists(controllers, controller)) return;
    for_each_line(joined(root, "/proc/self/mountinfo"), [&](std::string_view mount) {
      least = std::min(least, least_under_mount(root, mount, group, controller, version, limit_of));
    });
  });
  return least;
}

}  // namespace

double control_group_headroom(double physical_memory, const char* root) {
  return least_limit(root, "memory", [&](std::string_view folder, Version version) {
    const bool is_old = version == Version::kOne;
    double left = number_in(folder, is_old ? "/memory.limit_in_bytes" : "/memory.max", kUnlimited);
    if (left >= physical_memory) return kUnlimited;
    const std::string_view cannot_be_dropped = is_old ? "total_rss,total_shmem" : "anon,shmem";
    for_each_line(joined(folder, "/memory.stat"), [&](std::string_view line) {
      if (lists(cannot_be_dropped, next_field(line))) left -= number_or(line, 0);
    });
    return std::max(left, 0.0);
  });
}

// A group may run for `quota` microseconds in each `period`. No limit is -1 in version 1, and "max" in version 2.
double control_group_processors(const char* root) {
  return least_limit(root, "cpu", [](std::string_view folder, Version version) {
    double quota = 0;
    double period = 0;
    if (version == Version::kOne) {
      quota = number_in(folder, "/cpu.cfs_quota_us", 0);
      period = number_in(folder, "/cpu.cfs_period_us", 0);
    } else {
      for_each_line(joined(folder, "/cpu.max"), [&](std::string_view line) {
        quota = number_or(next_field(line), 0);
        period = number_or(line, 0);
      });
    }
    return quota > 0 && period > 0 ? quota / period : kUnlimited;
  });
}

}  // namespace sdc
