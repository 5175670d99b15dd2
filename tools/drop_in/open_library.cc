#include "open_library.h"

#include <dlfcn.h>
#include <sched.h>

namespace sdc::shim {

void* open_library(const char* name) {
#ifdef __linux__
  // Under OMP_PROC_BIND an OpenMP runtime pins the thread that loads it. The array is for up to 8192 processors.
  cpu_set_t allowed[8];
  const bool known = sched_getaffinity(0, sizeof allowed, allowed) == 0;
  void* library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
  cpu_set_t now[8];
  const bool changed = known && sched_getaffinity(0, sizeof now, now) == 0 && !CPU_EQUAL_S(sizeof now, now, allowed);
  if (changed) sched_setaffinity(0, sizeof allowed, allowed);
  return library;
#else
  return dlopen(name, RTLD_LAZY | RTLD_LOCAL);
#endif
}

}  // namespace sdc::shim
