test('runtime',
  executable('test_runtime', 'test_thread_limit.cc', 'test_threads.cc',
    system == 'linux' ? 'test_control_groups.cc' : [],
    dependencies: test_support_dep,
    override_options: 'optimization=1',
  ),
  protocol: 'gtest',
)

# The mock takes the place of the BLAS, as only ELF allows.
if system != 'linux' or blas_prefix != ''
  subdir_done()
endif
test('threads of MKL',
  executable('test_mkl_threads', 'test_mkl_threads.cc',
    link_with: blas_dep.name().startswith('mkl') ? [] : shared_library('mock_mkl', 'mock_mkl.c'),
    dependencies: test_support_dep,
    override_options: 'optimization=1',
  ),
  # Otherwise MKL takes no more threads than there are cores.
  env: {'MKL_DYNAMIC': 'false'},
  protocol: 'gtest',
)
