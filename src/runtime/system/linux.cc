#include <fcntl.h>
#include <link.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "runtime/system/control_groups.h"
#include "runtime/system/posix.h"

// clang-format off
#define SDC_OPTIONAL_FUNCTIONS(X) \
  X(openblas_get_parallel) X(openblas_get_config) X(openblas_get_num_threads) X(openblas_set_num_threads) \
  X(blas_memory_alloc) X(blas_memory_free) \
  X(omp_get_max_threads) X(omp_set_num_threads) X(omp_get_thread_limit) X(omp_get_num_procs) X(omp_get_active_level) \
  X(omp_get_max_active_levels) X(omp_get_proc_bind) X(omp_get_num_places) X(omp_get_place_num_procs) \
  X(omp_get_place_proc_ids)
// clang-format on

// Weak, so that they may stay undefined, and under names of our own, so that they cannot clash with a header's.
#define SDC_DECLARE_WEAK(name) [[gnu::weak]] void weak_##name() __asm__(#name);
#define SDC_FIND_WEAK(name) \
  if (std::string_view(wanted) == #name) return reinterpret_cast<void*>(weak_##name);

namespace sdc::os {

SDC_OPTIONAL_FUNCTIONS(SDC_DECLARE_WEAK)

void* linked_function(const char* wanted) {
  SDC_OPTIONAL_FUNCTIONS(SDC_FIND_WEAK)
  return nullptr;
}

double memory_headroom() { return control_group_headroom(physical_memory()); }

void prefer_huge_pages(void* data, std::size_t bytes) { madvise(data, bytes, MADV_HUGEPAGE); }

int usable_processors() {
  // For up to 8192 processors.
  cpu_set_t mask[8];
  if (sched_getaffinity(0, sizeof mask, mask) == 0) return CPU_COUNT_S(sizeof mask, mask);
  return static_cast<int>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)));
}

double processor_quota() { return control_group_processors(); }

void run_on_processors(std::span<const int> processors) {
  cpu_set_t all;
  CPU_ZERO(&all);
  for (const int processor : processors) CPU_SET(processor, &all);
  if (CPU_COUNT(&all) > 0) sched_setaffinity(0, sizeof all, &all);
}

StackBounds find_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* low = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &low, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<std::uintptr_t>(low), reinterpret_cast<std::uintptr_t>(low) + size};
}

void* openmp_library() { return openmp_library_among({"libgomp.so.1", "libomp.so.5", "libomp.so", "libiomp5.so"}); }

std::uint64_t loads_so_far() {
  std::uint64_t loads = 0;
  const auto read = [](dl_phdr_info* first, std::size_t, void* out) {
    *static_cast<std::uint64_t*>(out) = first->dlpi_adds;
    return 1;
  };
  dl_iterate_phdr(read, &loads);
  return loads;
}

// Naming it later takes /proc.
std::FILE* create_unnamed_file(const char* folder, const FileFacts* like) {
  return access("/proc/self/fd", X_OK) == 0 ? open_new_file(folder, O_TMPFILE, like) : nullptr;
}

bool name_file(std::FILE* unnamed, const char* path) {
  std::array<char, 32> own{};
  std::snprintf(own.data(), own.size(), "/proc/self/fd/%d", fileno(unnamed));
  return linkat(AT_FDCWD, own.data(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

}  // namespace sdc::os
