#include "runtime/host_openmp.h"

#include <array>
#include <atomic>
#include <cstdint>
#include <type_traits>

#include "runtime/system/system.h"

namespace sdc {
namespace {

constinit std::atomic<const OpenMp*> known = nullptr;

// Of a library, or without one those that were in reach when we were loaded. Our BLAS was given the latter.
OpenMp functions_of(void* library) {
  OpenMp runtime;
  const auto find = [&](auto& function, const char* name) {
    void* found = library != nullptr ? os::function_in(library, name) : os::linked_function(name);
    function = reinterpret_cast<std::remove_reference_t<decltype(function)>>(found);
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

}  // namespace

const OpenMp* known_openmp() {
  static const OpenMp linked = functions_of(nullptr);
  return linked.get_max_threads != nullptr ? &linked : known.load();
}

const OpenMp* look_for_openmp() {
  static constinit std::atomic<std::uint64_t> loads_searched = 0;
  if (const OpenMp* runtime = known_openmp()) return runtime;
  const std::uint64_t loads = os::loads_so_far();
  if (loads == loads_searched) return known;
  // One that came later, or with a plug-in that keeps its symbols to itself, as Python's extensions do.
  const OpenMp found = functions_of(os::openmp_library());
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
  const OpenMp* runtime = known_openmp();
  if (runtime == nullptr || runtime->get_proc_bind == nullptr || runtime->get_num_places == nullptr ||
      runtime->get_place_num_procs == nullptr || runtime->get_place_proc_ids == nullptr ||
      runtime->get_proc_bind() == 0) {
    return;
  }
  std::array<int, 8192> processors{};
  std::size_t count = 0;
  for (int place = 0; place < runtime->get_num_places(); ++place) {
    const auto here = static_cast<std::size_t>(runtime->get_place_num_procs(place));
    if (here > processors.size() - count) break;
    runtime->get_place_proc_ids(place, &processors[count]);
    count += here;
  }
  os::run_on_processors(std::span(processors).first(count));
}

}  // namespace sdc
