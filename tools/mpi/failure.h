// Errors inside libsuperdc_mpi, and the barrier that turns them into a status.
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>

#include "superdc_mpi.h"

namespace sdc::mpi {

using Index = std::int64_t;

// Plain bytes, so that it can be made without memory and sent to other ranks.
struct Failure {
  sdc_status status = SDC_OK;
  int rank = -1;  // where it arose, once all ranks know of it
  std::array<char, 1024> message{};
};

[[noreturn, gnu::format(printf, 2, 3)]] void fail(sdc_status status, const char* format, ...);
void require_pointer(const void* pointer, const char* name);
// For the result of a call to libsuperdc, and to MPI.
void check(sdc_status status);
void check_mpi(int code);

// The exception being handled. The unwinding that ends a thread is not a failure, and is thrown on.
Failure current_failure();
// Makes it the thread's last error.
sdc_status record(const char* function, const Failure& failure) noexcept;

template <class Body>
sdc_status guarded(const char* function, const Body& body) {
  try {
    body();
    return SDC_OK;
  } catch (...) {
    return record(function, current_failure());
  }
}

}  // namespace sdc::mpi
