test('solver',
  executable('test_methods', 'test_methods.cc', 'test_plan.cc', 'test_through_band.cc',
             dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
test('shared merges',
  executable('test_shared_merges', 'test_shared_merges.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
test('leaf batch',
  executable('test_leaf_batch', 'test_leaf_batch.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
test('resolution',
  executable('test_resolution', 'test_resolution.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
test('slice',
  executable('test_slice', 'test_slice.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
test('small values',
  executable('test_small_values', 'test_small_values.cc', 'test_massless.cc',
             dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
gmp_dep = cxx.find_library('gmp', has_headers: 'gmpxx.h', required: false)
if gmp_dep.found()
  test('graded',
    executable('test_graded', 'test_graded.cc', dependencies: [test_support_dep, gmp_dep], override_options: 'optimization=1'),
    protocol: 'gtest',
  )
endif

subdir('spectral')
