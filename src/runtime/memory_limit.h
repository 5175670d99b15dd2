// How much memory the machine, the process's limits and its control groups allow.
#pragma once

#include "runtime/system/system.h"

namespace sdc {

// The least of the address space, the physical memory and the control groups' headroom, which may be a twentieth of a
// second old.
double available_memory(double address_space = os::address_space_limit());

// Whether that many more bytes may be touched without the process being killed, by the headroom as it is now.
bool fits_control_group(std::size_t bytes);

}  // namespace sdc
