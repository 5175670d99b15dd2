test('constructors',
  executable('test_constructors', 'test_from_trees.cc', 'test_matvec.cc', 'test_sparse.cc',
    dependencies: test_support_dep,
    override_options: 'optimization=1',
  ),
  protocol: 'gtest',
)
test('compress',
  executable('test_compress', 'test_compress.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
