test('dense', executable('test_dense', 'test_dense.cc', 'test_reductions.cc', 'test_small_eigen.cc',
    dependencies: test_support_dep,
    override_options: 'optimization=1',
  ),
  protocol: 'gtest',
)
