// LAPACK's own routines, for a program in which the drop-in has their names.
#pragma once

#include <dlfcn.h>

namespace sdc::test {

template <class Routine>
Routine lapacks(Routine /*ours*/, const char* name) {
  // Behind the core lies the LAPACK that the drop-in passes calls on to.
  static void* const kLibrary = dlopen("libsuperdc.so.0", RTLD_LAZY);
  return kLibrary != nullptr ? reinterpret_cast<Routine>(dlsym(kLibrary, name)) : nullptr;
}

inline bool lapack_is_mkl() { return dlsym(RTLD_DEFAULT, "MKL_Get_Version") != nullptr; }

}  // namespace sdc::test
