test('spectral',
  executable('test_spectral', 'test_spectral.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)
