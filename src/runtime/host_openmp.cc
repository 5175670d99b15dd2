#include "runtime/host_openmp.h"

#include <dlfcn.h>
#include <sched.h>
#ifdef __ELF__
#include <link.h>
#endif

#include <array>
#include <atomic>
#include <cstdint>
#include <type_traits>

#ifdef __ELF__
// Weak, and under names of our own, so that they cannot clash with those of omp.h.
#define SDC_WEAK(name, ...) [[gnu::weak]] __VA_ARGS__ __asm__("omp_" #name)
namespace sdc::linked {
SDC_WEAK(get_max_threads, int get_max_threads());
SDC_WEAK(set_num_threads, void set_num_threads(int));
SDC_WEAK(get_thread_limit, int get_thread_limit());
SDC_WEAK(get_num_procs, int get_num_procs());
SDC_WEAK(get_active_level, int get_active_level());
SDC_WEAK(get_max_active_levels, int get_max_active_levels());
SDC_WEAK(get_proc_bind, int get_proc_bind());
SDC_WEAK(get_num_places, int get_num_places());
SDC_WEAK(get_place_num_procs, int get_place_num_procs(int));
SDC_WEAK(get_place_proc_ids, void get_place_proc_ids(int, int*));
}  // namespace sdc::linked
#endif

namespace sdc {
namespace {

constinit std::atomic<const OpenMp*> known = nullptr;

#ifdef __ELF__
// The one that was in reach when we were loaded. Our BLAS was given the same.
constinit const OpenMp kLinked{linked::get_max_threads,   linked::set_num_threads,  linked::get_thread_limit,
                               linked::get_num_procs,     linked::get_active_level, linked::get_max_active_levels,
                               linked::get_proc_bind,     linked::get_num_places,   linked::get_place_num_procs,
                               linked::get_place_proc_ids};

// Grows whenever a library is loaded.
std::uint64_t loads_so_far() {
  std::uint64_t loads = 0;
  const auto read = [](dl_phdr_info* first, std::size_t, void* out) {
    *static_cast<std::uint64_t*>(out) = first->dlpi_adds;
    return 1;
  };
  dl_iterate_phdr(read, &loads);
  return loads;
}
#else
constexpr OpenMp kLinked;

std::uint64_t loads_so_far() { return 1; }
#endif

OpenMp functions_of(void* library) {
  OpenMp runtime;
  const auto find = [&](auto& function, const char* name) {
    function = reinterpret_cast<std::remove_reference_t<decltype(function)>>(dlsym(library, name));
  };
  find(runtime.get_max_threads, "omp_get_max_threads");
  find(runtime.set_num_threads, "omp_set_num_threads");
  find(runtime.get_thread_limit, "omp_get_thread_limit");
  find(runtime.get_num_procs, "omp_get_num_procs");
  find(runtime.get_active_level, "omp_get_active_level");
  find(runtime.get_max_active_levels, "omp_get_max_active_levels");
  find(runtime.get_proc_bind, "omp_get_proc_bind");
  find(runtime.get_num_places, "omp_get_num_places");
  find(runtime.get_place_num_procs, "omp_get_place_num_procs");
  find(runtime.get_place_proc_ids, "omp_get_place_proc_ids");
  return runtime;
}

// One that came later, or with a plug-in that keeps its symbols to itself, as Python's extensions do.
OpenMp loaded_apart() {
  Dl_info global{};
  if (const void* symbol = dlsym(RTLD_DEFAULT, "omp_get_max_threads")) dladdr(symbol, &global);
  for (const char* name : {global.dli_fname, "libgomp.so.1", "libomp.so.5", "libomp.so", "libiomp5.so"}) {
    // Never closed, so that the plug-in's end cannot unload it.
    if (void* library = name != nullptr ? dlopen(name, RTLD_LAZY | RTLD_NOLOAD) : nullptr) return functions_of(library);
  }
  return {};
}

}  // namespace

const OpenMp* known_openmp() { return kLinked.get_max_threads != nullptr ? &kLinked : known.load(); }

const OpenMp* look_for_openmp() {
  static constinit std::atomic<std::uint64_t> loads_searched = 0;
  if (const OpenMp* runtime = known_openmp()) return runtime;
  const std::uint64_t loads = loads_so_far();
  if (loads == loads_searched) return known;
  const OpenMp found = loaded_apart();
  dlerror();  // NOLINT(concurrency-mt-unsafe): clears this thread's message, which the host would take for its own
  if (found.get_max_threads != nullptr) {
    static const OpenMp kept = found;
    known = &kept;
  }
  loads_searched = loads;
  return known;
}

bool openmp_forbids_nesting() {
  const OpenMp* runtime = known_openmp();
  if (runtime == nullptr || runtime->get_active_level == nullptr) return false;
  const int most = runtime->get_max_active_levels != nullptr ? runtime->get_max_active_levels() : 1;
  return runtime->get_active_level() >= most;
}

void spread_over_openmp_places() {
#ifdef __linux__
  const OpenMp* runtime = known_openmp();
  if (runtime == nullptr || runtime->get_proc_bind == nullptr || runtime->get_num_places == nullptr ||
      runtime->get_place_num_procs == nullptr || runtime->get_place_proc_ids == nullptr ||
      runtime->get_proc_bind() == 0) {
    return;
  }
  cpu_set_t all;
  CPU_ZERO(&all);
  std::array<int, CPU_SETSIZE> processors{};
  for (int place = 0; place < runtime->get_num_places(); ++place) {
    const int count = runtime->get_place_num_procs(place);
    if (count > CPU_SETSIZE) return;
    runtime->get_place_proc_ids(place, processors.data());
    for (int i = 0; i < count; ++i) CPU_SET(processors[i], &all);
  }
  if (CPU_COUNT(&all) > 0) sched_setaffinity(0, sizeof all, &all);
#endif
}

}  // namespace sdc
