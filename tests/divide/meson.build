test('divide',
  executable('test_divide', 'test_divide.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
