#include <mach-o/dyld.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "runtime/system/posix.h"

namespace sdc::os {

double memory_headroom() { return kNoLimit; }

void prefer_huge_pages(void* /*data*/, std::size_t /*bytes*/) {}

int usable_processors() { return static_cast<int>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN))); }

double processor_quota() { return kNoLimit; }

void run_on_processors(std::span<const int> /*processors*/) {}

StackBounds find_stack() {
  const auto high = reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self()));
  return {high - pthread_get_stacksize_np(pthread_self()), high};
}

// Apple's linker lets no weak name stay undefined.
void* linked_function(const char* /*name*/) { return nullptr; }

void* openmp_library() { return openmp_library_among({"libomp.dylib", "libgomp.1.dylib", "libiomp5.dylib"}); }

std::uint64_t loads_so_far() { return _dyld_image_count(); }

std::FILE* create_unnamed_file(const char* /*folder*/, const FileFacts* /*like*/) { return nullptr; }

bool name_file(std::FILE* /*unnamed*/, const char* /*path*/) {
  errno = ENOTSUP;
  return false;
}

}  // namespace sdc::os
