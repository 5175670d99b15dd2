test('runtime', executable('test_runtime', 'test_memory_limit.cc', 'test_threads.cc', dependencies: test_support_dep,
                           override_options: 'optimization=1'),
  protocol: 'gtest',
)
