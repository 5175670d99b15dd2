// The LAPACK that the drop-in stands in front of.
#pragma once

namespace sdc::shim {

// LAPACK's own routine of this name, or null if there is no LAPACK. `caller` is an address in the code that wants it.
void* find_next_routine(const char* name, const void* caller);

// A routine of the program's own LAPACK that the drop-in may need.
struct ProgramRoutine {
  const char* symbol = nullptr;
  // An address in the code that called the drop-in.
  const void* caller = nullptr;
  bool has_wide_integers = false;
};

}  // namespace sdc::shim
