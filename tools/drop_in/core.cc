#include "core.h"

#include <dlfcn.h>

#include <atomic>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "array.h"
#include "open_library.h"

namespace sdc::shim {
namespace {

constexpr const char* kSoname = "libsuperdc.so.0";

struct LoadedCore : Core {
  char message[512] = "";
};

// In a host that wraps dlopen, as sanitizers and profilers do, the drop-in's run path is not searched.
void* open_beside_drop_in() {
  Dl_info self{};
  if (dladdr(kSoname, &self) == 0) return nullptr;
  const char* slash = std::strrchr(self.dli_fname, '/');
  const int folder_length = slash != nullptr ? static_cast<int>(slash + 1 - self.dli_fname) : 0;
  char path[PATH_MAX];
  std::snprintf(path, sizeof path, "%.*s%s", folder_length, self.dli_fname, kSoname);
  return open_library(path);
}

void load(LoadedCore& core) {
  const auto note_failure = [&] {
    const char* cause = dlerror();
    if (core.failure == nullptr) std::snprintf(core.message, sizeof core.message, "cannot load superdc: %s", cause);
    core.failure = core.message;
  };
  core.library = open_library(kSoname);
  if (core.library == nullptr) {
    note_failure();
    core.library = open_beside_drop_in();
    if (core.library == nullptr) return;
    core.failure = nullptr;
  }
#define SDC_FIND(name)                                                                  \
  core.name = reinterpret_cast<decltype(core.name)>(dlsym(core.library, "sdc_" #name)); \
  if (core.name == nullptr) note_failure();
  SDC_CORE_FUNCTIONS(SDC_FIND)
#undef SDC_FIND
}

}  // namespace

// Racing threads each load, and one result is kept. A lock of ours could deadlock with the loader's, or be held at a
// fork.
const Core& core() {
  static constexpr Core kNoMemory{.failure = kOutOfMemory};
  static constinit std::atomic<const Core*> kept = nullptr;
  const Core* known = kept;
  if (known != nullptr) return *known;
  void* memory = std::malloc(sizeof(LoadedCore));
  if (memory == nullptr) return kNoMemory;
  auto* loaded = new (memory) LoadedCore;
  load(*loaded);
  if (kept.compare_exchange_strong(known, loaded)) return *loaded;
  std::free(memory);
  return *known;
}

}  // namespace sdc::shim
