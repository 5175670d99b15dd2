// The OpenMP runtime that the host or its BLAS has loaded. The library needs none, and never loads one.
#pragma once

namespace sdc {

// Each is OpenMP's function of that name after "omp_". Only the first is sure to be there, since a runtime that is
// linked statically has just the parts that the program uses.
struct OpenMp {
  int (*get_max_threads)() = nullptr;
  void (*set_num_threads)(int) = nullptr;
  int (*get_thread_limit)() = nullptr;
  int (*get_num_procs)() = nullptr;
  int (*get_active_level)() = nullptr;
  int (*get_max_active_levels)() = nullptr;
  int (*get_proc_bind)() = nullptr;
  int (*get_num_places)() = nullptr;
  int (*get_place_num_procs)(int) = nullptr;
  void (*get_place_proc_ids)(int, int*) = nullptr;
};

// The runtime, or null while the process has none. Once found, it stays loaded. Only for the host's thread: it may wait
// for the loader's lock, which that thread can be holding.
const OpenMp* look_for_openmp();

// What look_for_openmp has found so far.
const OpenMp* known_openmp();

// Whether this thread is in a parallel region in which OpenMP itself would start no more threads.
bool openmp_forbids_nesting();

// Under OMP_PROC_BIND the host's thread is bound to one place, and a new thread would be stuck there with it.
void spread_over_openmp_places();

}  // namespace sdc
