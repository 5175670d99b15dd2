#include "next_lapack.h"

#include <dlfcn.h>

#include "core.h"
#include "open_library.h"

namespace sdc::shim {
namespace {

Dl_info library_holding(const void* address) {
  Dl_info found{};
  return dladdr(address, &found) != 0 ? found : Dl_info{};
}

void* reopen_library_holding(const void* address) {
  const char* path = library_holding(address).dli_fname;
  return path != nullptr ? dlopen(path, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
}

// Searches a library and its dependencies, among which the drop-in itself may be.
void* find_in(void* library, const char* name) {
  void* routine = library != nullptr ? dlsym(library, name) : nullptr;
  const void* drop_in = library_holding(reinterpret_cast<const void*>(&library_holding)).dli_fbase;
  return library_holding(routine).dli_fbase != drop_in ? routine : nullptr;
}

// Python and R open their extensions with RTLD_LOCAL, which keeps an extension's LAPACK out of the link order.
void* find_behind_caller(const char* name, const void* caller) {
  void* library = reopen_library_holding(caller);
  void* routine = find_in(library, name);
  if (library != nullptr) dlclose(library);
  return routine;
}

}  // namespace

void* find_next_routine(const char* name, const void* caller) {
  void* routine = dlsym(RTLD_NEXT, name);
  if (routine == nullptr) routine = find_behind_caller(name, caller);
  if (routine == nullptr) routine = find_in(open_library("liblapack.so.3"), name);
  if (routine == nullptr) routine = find_in(core().library, name);
  // The routine is used until the process ends, so its library must stay.
  if (routine != nullptr) reopen_library_holding(routine);
  return routine;
}

}  // namespace sdc::shim
