#include "resources.h"

namespace sdc::cli {

std::string bytes_text(double bytes) {
  for (const char* unit : {"bytes", "kB", "MB", "GB", "TB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} PB", bytes);
}

void require_memory(double bytes, double limit, std::string_view what, Index line) {
  if (bytes <= limit) return;
  fail_at(line, "{} needs at least {} of memory, but the limit is {}", what, bytes_text(bytes), bytes_text(limit));
}

}  // namespace sdc::cli
