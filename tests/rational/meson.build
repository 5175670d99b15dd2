test('rational', executable('test_rational', 'test_fit.cc', dependencies: test_support_dep), protocol: 'gtest')
