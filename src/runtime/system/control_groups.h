// What the process's control groups (version 1 or 2) and their ancestors allow. Each figure is infinite where they set
// no limit. `root` is put before every path.
#pragma once

namespace sdc {

// The bytes that are left; past them the kernel kills the process. Cached files do not count as used, since it would
// drop them first. A limit of `physical_memory` or more is none.
double control_group_headroom(double physical_memory, const char* root = "");

// The CPU quota, in processors.
double control_group_processors(const char* root = "");

}  // namespace sdc
