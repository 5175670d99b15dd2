// How much memory the machine, the process's limits and its control groups allow.
#pragma once

#include <cstddef>

namespace sdc {

// The least of ulimit -v and ulimit -d in bytes, or infinity.
double address_space_limit();

// What the process's control groups (version 1 or 2) and their ancestors still allow, or infinity. Past that the
// kernel kills the process. Cached files do not count as used, since it would drop them first.
// `root` is put before every path.
double control_group_headroom(const char* root = "");

// The least of those two and the physical memory. The headroom may be a twentieth of a second old.
double available_memory();

// Whether that many more bytes may be touched without the process being killed, by the headroom as it is now.
bool fits_control_group(std::size_t bytes);

// Whether a mapping of that size would succeed now.
bool can_map(std::size_t bytes);

}  // namespace sdc
