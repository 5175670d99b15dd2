// LAPACK's own routines, for a program in which the drop-in has their names.
#pragma once

#include <dlfcn.h>

namespace sdc::test {

template <class Routine>
Routine lapacks(Routine /*ours*/, const char* name) {
  static void* const kLibrary = dlopen("liblapack.so.3", RTLD_LAZY);
  return kLibrary != nullptr ? reinterpret_cast<Routine>(dlsym(kLibrary, name)) : nullptr;
}

}  // namespace sdc::test
