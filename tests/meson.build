if not gtest_dep.found()
  subdir_done()
endif

openmp_dep = dependency('openmp', language: 'cpp', required: get_option('openmp'))
test_include = include_directories('.')
test_support = static_library('test_support', 'support/rectangles.cc', 'support/reference.cc',
  dependencies: [superdc_core_dep, gtest_dep],
  include_directories: test_include,
  override_options: 'optimization=1',
)
test_support_dep = declare_dependency(
  link_with: test_support,
  dependencies: [superdc_core_dep, gtest_dep],
  include_directories: test_include,
)

# One folder for each module of src/ and each tool.
foreach folder : ['runtime', 'dense', 'rational', 'fmm', 'secular', 'hodlr', 'matrix', 'divide', 'eigmat', 'persist', 'solver',
                  'capi', 'diagonal', 'singular', 'command', 'drop_in', 'mpi']
  subdir(folder)
endforeach
