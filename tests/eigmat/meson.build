test('eigmat',
  executable('test_using', 'test_neighbours.cc', 'test_recovered.cc', 'test_tails.cc', 'test_using.cc',
    dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
