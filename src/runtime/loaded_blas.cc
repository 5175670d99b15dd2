#include "runtime/loaded_blas.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "runtime/system/system.h"
#include "runtime/thread_limit.h"

// Declared only for their addresses.
extern "C" {
void cblas_dgemm();
void dgemm_();
}

namespace sdc {
namespace {

// The shared library that defines a routine, or else the program itself.
class Provider {
 public:
  explicit Provider(void (*routine)()) : library_(os::library_defining(routine)) {}

  template <class F>
  F* find(const char* name) const {
    if (library_ == nullptr) return reinterpret_cast<F*>(os::linked_function(name));
    std::array<char, 128> prefixed{};
    std::snprintf(prefixed.data(), prefixed.size(), "%s%s", SDC_BLAS_PREFIX, name);
    void* found = os::function_in(library_, prefixed.data());
    return reinterpret_cast<F*>(found != nullptr ? found : os::function_in(library_, name));
  }

 private:
  void* library_;
};

// OpenBLAS has max(50, 2 MAX_THREADS) buffers. Its own threads may hold half, and the host needs some too.
int openblas_callers(const char* configuration) {
  constexpr int kLeast = 16;
  constexpr char kKey[] = "MAX_THREADS=";
  const char* found = configuration != nullptr ? std::strstr(configuration, kKey) : nullptr;
  const long most_threads = found != nullptr ? std::strtol(found + std::strlen(kKey), nullptr, 10) : 0;
  return static_cast<int>(std::clamp<long>(most_threads * 3 / 4, kLeast, kMostThreads));
}

LoadedBlas identify(void (*routine)()) {
  const Provider provider(routine);
  LoadedBlas blas;
  if (const auto parallel = provider.find<int()>("openblas_get_parallel")) {
    const auto configuration = provider.find<char*()>("openblas_get_config");
    blas.get_threads = provider.find<int()>("openblas_get_num_threads");
    blas.set_threads = provider.find<void(int)>("openblas_set_num_threads");
    blas.take_buffer = provider.find<void*(int)>("blas_memory_alloc");
    blas.return_buffer = provider.find<void(void*)>("blas_memory_free");
    if (parallel() == 0) blas.kind = BlasKind::kOpenBlasSerial;
    if (parallel() == 1 && blas.get_threads != nullptr && blas.set_threads != nullptr) {
      blas.kind = BlasKind::kOpenBlasPthread;
    }
    if (parallel() == 2) blas.kind = BlasKind::kOpenBlasOpenMp;
    if (blas.is_openblas() && blas.kind != BlasKind::kOpenBlasSerial) {
      blas.callers = openblas_callers(configuration != nullptr ? configuration() : nullptr);
    }
  } else if (const auto set_local = provider.find<int(int)>("MKL_Set_Num_Threads_Local")) {
    blas.kind = BlasKind::kMkl;
    blas.callers = kMostThreads;
    blas.set_threads_of_caller = set_local;
    blas.get_threads = provider.find<int()>("MKL_Get_Max_Threads");
    blas.get_threads_of_domain = provider.find<int(int)>("MKL_Domain_Get_Max_Threads");
  }
  return blas;
}

}  // namespace

const LoadedBlas& loaded_blas() {
  static const LoadedBlas found = [] {
    // We call CBLAS and LAPACK calls the Fortran names. A host's own BLAS may have displaced only one of the two.
    const LoadedBlas for_lapack = identify(dgemm_);
    LoadedBlas for_us = identify(cblas_dgemm);
    if (for_us.kind == BlasKind::kUnknown) for_us = for_lapack;
    if (for_us.kind != for_lapack.kind || for_us.set_threads != for_lapack.set_threads) for_us.callers = 1;
    return for_us;
  }();
  return found;
}

}  // namespace sdc
