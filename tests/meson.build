if not gtest_dep.found()
  subdir_done()
endif

test_include = include_directories('.')
test_support = static_library('test_support', 'support/reference.cc',
  dependencies: [superdc_core_dep, gtest_dep],
  include_directories: test_include,
  override_options: 'optimization=1',
)
test_support_dep = declare_dependency(
  link_with: test_support,
  dependencies: [superdc_core_dep, gtest_dep],
  include_directories: test_include,
)

subdir('cli')
subdir('compress')
subdir('constructors')
subdir('divide')
subdir('eigmat')
subdir('fmm')
subdir('fuzz_loader')
subdir('fuzz_readers')
subdir('hodlr')
subdir('lapack_shim')
subdir('mpi')
subdir('persistence')
subdir('robustness')
subdir('runtime')
subdir('secular')
subdir('solver')
subdir('spectral')
