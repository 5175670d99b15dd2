#include "next_lapack.h"

#include <dlfcn.h>
#include <link.h>

#include <climits>
#include <cstdio>

#include "core.h"
#include "open_library.h"

namespace sdc::shim {
namespace {

Dl_info library_holding(const void* address) {
  Dl_info found{};
  return dladdr(address, &found) != 0 ? found : Dl_info{};
}

void* reopen_library(const char* path) { return path != nullptr ? dlopen(path, RTLD_LAZY | RTLD_NOLOAD) : nullptr; }

// Searches a library and its dependencies, among which the drop-in itself may be.
void* find_in(void* library, const char* name) {
  void* routine = library != nullptr ? dlsym(library, name) : nullptr;
  const void* drop_in = library_holding(reinterpret_cast<const void*>(&library_holding)).dli_fbase;
  return library_holding(routine).dli_fbase != drop_in ? routine : nullptr;
}

void* find_behind(const char* path, const char* name) {
  void* library = reopen_library(path);
  void* routine = find_in(library, name);
  if (library != nullptr) dlclose(library);
  return routine;
}

// Copies the path of the loaded library with that number, if there are so many. The loader holds a lock while it lists
// them, under which opening one could deadlock.
bool get_loaded_path(int number, char (&path)[PATH_MAX]) {
  struct Search {
    int to_skip;
    char* path;
  } search{number, path};
  const auto visit = [](dl_phdr_info* library, std::size_t /*size*/, void* data) {
    auto& wanted = *static_cast<Search*>(data);
    if (wanted.to_skip-- > 0) return 0;
    std::snprintf(wanted.path, PATH_MAX, "%s", library->dlpi_name != nullptr ? library->dlpi_name : "");
    return 1;
  };
  return dl_iterate_phdr(visit, &search) != 0;
}

// A wrapper that ends in a jump, as those of scipy.linalg.cython_lapack do, leaves no return address. The one that is
// seen belongs to its caller, which knows no LAPACK and may be code that was made at run time.
void* find_in_any_loaded(const char* name) {
  char path[PATH_MAX];
  for (int number = 0; get_loaded_path(number, path); ++number) {
    if (void* routine = *path != '\0' ? find_behind(path, name) : nullptr) return routine;
  }
  return nullptr;
}

}  // namespace

void* find_next_routine(const char* name, const void* caller) {
  void* routine = dlsym(RTLD_NEXT, name);
  // Python and R open their extensions with RTLD_LOCAL, which keeps an extension's LAPACK out of the link order.
  if (routine == nullptr) routine = find_behind(library_holding(caller).dli_fname, name);
  if (routine == nullptr) routine = find_in_any_loaded(name);
  if (routine == nullptr) routine = find_in(open_library("liblapack.so.3"), name);
  if (routine == nullptr) routine = find_in(core().library, name);
  // The routine is used until the process ends, so its library must stay.
  if (routine != nullptr) reopen_library(library_holding(routine).dli_fname);
  return routine;
}

}  // namespace sdc::shim
