#include "resources.h"

#include <sys/resource.h>

#include <array>
#include <cstdio>
#include <cstdlib>

namespace sdc::cli {

double peak_memory() {
  // Unlike ru_maxrss, this leaves out what the parent process held before exec.
  double kibibytes = 0;
  if (std::FILE* status = std::fopen("/proc/self/status", "r")) {
    std::array<char, 256> line{};
    while (std::fgets(line.data(), line.size(), status) != nullptr) {
      if (std::string_view(line.data()).starts_with("VmHWM:")) kibibytes = std::strtod(&line[6], nullptr);
    }
    std::fclose(status);
  }
  rusage usage{};
  if (kibibytes > 0 || getrusage(RUSAGE_SELF, &usage) != 0) return 1024 * kibibytes;
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024 * static_cast<double>(usage.ru_maxrss);
#endif
}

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
