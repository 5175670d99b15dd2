// Amounts of memory: worded, and held against a limit. They are doubles, so that no product of sizes overflows.
#pragma once

#include <string>
#include <string_view>

#include "failure.h"

namespace sdc::cli {

// Such as "1.5 GB".
std::string bytes_text(double bytes);

// Fails, naming `what`, if bytes exceeds limit.
void require_memory(double bytes, double limit, std::string_view what, Index line = 0);

}  // namespace sdc::cli
