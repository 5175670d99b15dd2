// How much memory the machine, the process's limits and its control groups allow.
#pragma once

#include <cstddef>

namespace sdc {

// The least of ulimit -v and ulimit -d in bytes, or infinity.
double address_space_limit();

// The least of that, the physical memory and the control groups' headroom, which may be a twentieth of a second old.
double available_memory(double address_space = address_space_limit());

// Whether that many more bytes may be touched without the process being killed, by the headroom as it is now.
bool fits_control_group(std::size_t bytes);

// Whether a mapping of that size would succeed now.
bool can_map(std::size_t bytes);

}  // namespace sdc
