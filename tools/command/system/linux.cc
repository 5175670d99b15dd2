#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "system/system.h"

namespace sdc::cli::os {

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
  if (rusage usage{}; kibibytes == 0 && getrusage(RUSAGE_SELF, &usage) == 0) kibibytes = usage.ru_maxrss;
  return 1024 * kibibytes;
}

std::filesystem::path own_path() {
  std::error_code error;
  return std::filesystem::canonical("/proc/self/exe", error);
}

// No signal interrupts a wait for the disk, so this waits in short steps.
bool write_to_disk(int descriptor) {
  constexpr off_t kStep = 1 << 24;
  const off_t size = lseek(descriptor, 0, SEEK_END);
  for (off_t at = 0; at + kStep < size; at += kStep) {
    if (sync_file_range(descriptor, at, kStep, SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER) == 0) continue;
    if (errno == EIO || errno == ENOSPC) return false;
    break;
  }
  return fsync(descriptor) == 0 || errno == EINVAL;
}

// Blocks are claimed first: on a full disk a write through the mapping would be a bus error.
void* map_new_file(int descriptor, std::size_t size) {
  const int error = posix_fallocate(descriptor, 0, static_cast<off_t>(size));
  void* mapped = error == 0 ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0) : MAP_FAILED;
  errno = error;
  return mapped != MAP_FAILED ? mapped : nullptr;
}

}  // namespace sdc::cli::os
