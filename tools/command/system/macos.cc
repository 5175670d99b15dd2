#include <mach-o/dyld.h>
#include <sys/resource.h>

#include <array>
#include <cerrno>
#include <climits>

#include "system/system.h"

namespace sdc::cli::os {

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss);
}

std::filesystem::path own_path() {
  std::array<char, PATH_MAX> own{};
  std::uint32_t size = own.size();
  _NSGetExecutablePath(own.data(), &size);
  std::error_code error;
  return std::filesystem::canonical(own.data(), error);
}

bool write_to_disk(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL; }

// APFS copies on writing, so even blocks that were claimed do not keep a full disk from being a bus error.
void* map_new_file(int /*descriptor*/, std::size_t /*size*/) {
  errno = 0;
  return nullptr;
}

}  // namespace sdc::cli::os
