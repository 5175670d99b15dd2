core_sources += files(
  'blas_gate.cc',
  'buffer.cc',
  'context.cc',
  'errand.cc',
  'error.cc',
  'file.cc',
  'host_openmp.cc',
  'host_thread.cc',
  'loaded_blas.cc',
  'memory_limit.cc',
  'options.cc',
  'pool.cc',
  'scratch.cc',
  'simd_target.cc',
  'steps.cc',
  'team.cc',
  'thread_limit.cc',
  'threads.cc',
)
core_sources += files({
  'linux': ['system/control_groups.cc', 'system/linux.cc', 'system/posix.cc'],
  'darwin': ['system/macos.cc', 'system/posix.cc'],
  'windows': [],
}[system])
# The macros of windows.h must stay out of the files that would be joined with it.
separate_sources += system == 'windows' ? files('system/windows.cc') : []
