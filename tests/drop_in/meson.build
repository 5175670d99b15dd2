if not have_drop_in
  subdir_done()
endif

# These link the shared libraries alone, the drop-in first, as a user's program does.
test_drop_in = executable('test_drop_in', 'call.cc', 'dense_call.cc', 'test_dense.cc', 'test_digits.cc',
  'test_drop_in.cc', 'test_names.cc', 'test_pencils.cc', 'test_singular.cc', 'test_tails.cc',
  '../support/allocations.cc',
  link_with: [superdc_lapack_lib, superdc_lib],
  # So that LAPACK finds its xerbla_.
  export_dynamic: true,
  dependencies: [gtest_dep, blas_headers_dep, blas_dep, dl_dep],
  include_directories: [public_include, include_directories('..', '../../tools')],
  override_options: 'optimization=1',
)
test('drop-in, every size', test_drop_in,
  args: '--gtest_filter=EverySize.*',
  env: {'SUPERDC_LAPACK_MIN_N': '0'},
  protocol: 'gtest',
)
test('drop-in, default sizes', test_drop_in,
  args: '--gtest_filter=DefaultSizes.*',
  env: {'SUPERDC_LAPACK_MIN_N': ''},
  protocol: 'gtest',
)
test('drop-in, digits and dense matrices', test_drop_in,
  args: '--gtest_filter=Digits.*:Dense.*:Singular.*',
  env: {'SUPERDC_LAPACK_MIN_N': '0', 'SUPERDC_LAPACK_VERBOSE': '1'},
  protocol: 'gtest',
)

test('drop-in, loading', find_program('test_loading.sh'),
  args: [
    superdc_lapack_lib,
    superdc_lib,
    executable('load_and_solve', 'load_and_solve.c', dependencies: dl_dep),
    executable('host', 'host.c', dependencies: dl_dep),
    shared_module('extension', 'extension.c', link_with: shared_library('marked_lapack', 'marked_lapack.c')),
  ],
  suite: 'native',
)

# Where Debian's liblapack-test is installed. Its programs cannot take a sanitized library.
lapack_tests = '/usr/lib/@0@-linux-gnu/lapack'.format(host_machine.cpu_family())
foreach run : [
  ['d', 'sep.in', 'dsyevr'], ['z', 'sep.in', 'zheevr'], ['d', 'dsg.in', 'dsygvd'], ['z', 'zsg.in', 'zhegvd'],
  ['d', 'svd.in', 'dbdsdc'], ['z', 'svd.in', 'zgesdd'],
]
  tester = find_program('xeigtst' + run[0], dirs: lapack_tests, required: false)
  if tester.found() and get_option('b_sanitize') == 'none'
    test('drop-in, LAPACK on ' + run[2], find_program('test_lapacks_own.sh'),
      args: [superdc_lapack_lib, superdc_lib, tester.full_path(), run[1], run[2]],
      suite: 'native',
    )
  endif
endforeach

c_openmp_dep = dependency('openmp', language: 'c', required: false)
if c_openmp_dep.found()
  forking = executable('forking', 'forking.c',
    link_with: superdc_lapack_lib,
    dependencies: [c_openmp_dep, cxx.find_library('m', required: false)],
  )
  # OpenMP on both sides of a fork is missing: GCC's runtime hangs on that with or without the drop-in.
  foreach steps : [['o', 'l'], ['l', 'o'], ['l', 'lol'], ['lo', 'l']]
    test('drop-in, @0@ fork @1@'.format(steps[0], steps[1]), forking,
      args: steps,
      env: {'OMP_NUM_THREADS': '2', 'SUPERDC_LAPACK_MIN_N': '', 'LD_LIBRARY_PATH': fs.parent(superdc_lib.full_path())},
      depends: superdc_lib,
      suite: 'native',
    )
  endforeach
endif
