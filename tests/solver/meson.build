test('solver',
  executable('test_methods', 'test_methods.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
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

subdir('spectral')
