// Amounts of memory: measured, worded and held against a limit.
#pragma once

#include <string>
#include <string_view>

#include "failure.h"

namespace sdc::cli {

// Byte counts are doubles, so that no product of sizes overflows before it is compared.
double peak_memory();

// Such as "1.5 GB".
std::string bytes_text(double bytes);

// Fails, naming `what`, if bytes exceeds limit.
void require_memory(double bytes, double limit, std::string_view what, Index line = 0);

}  // namespace sdc::cli
