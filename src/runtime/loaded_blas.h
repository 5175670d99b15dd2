// Which BLAS this process has loaded. The loader or the host chose it, so it need not be the one we were built with.
#pragma once

namespace sdc {

enum class BlasKind {
  kUnknown,
  // Has no locks: two threads inside it at once get wrong numbers.
  kOpenBlasSerial,
  // Has one thread count for the whole process.
  kOpenBlasPthread,
  // Follows the calling thread's OpenMP setting.
  kOpenBlasOpenMp,
  // Has a thread count for each calling thread.
  kMkl,
};

struct LoadedBlas {
  BlasKind kind = BlasKind::kUnknown;
  // How many threads may be inside it at once.
  int callers = 1;

  // Each is null where the library lacks it.
  int (*get_threads)() = nullptr;
  int (*get_threads_of_domain)(int) = nullptr;
  void (*set_threads)(int) = nullptr;
  // Returns the former setting.
  int (*set_threads_of_caller)(int) = nullptr;
  void* (*take_buffer)(int) = nullptr;
  void (*return_buffer)(void*) = nullptr;

  bool is_openblas() const { return kind != BlasKind::kUnknown && kind != BlasKind::kMkl; }
};

const LoadedBlas& loaded_blas();

}  // namespace sdc
