samples = static_library('samples', 'sample.cc', 'verdict.cc',
  dependencies: test_support_dep,
  override_options: 'optimization=1',
)

robustness_sources = ['test_faults.cc', 'test_hosts.cc', 'test_pencils.cc', 'test_progress.cc', '../support/allocations.cc']
robustness_sources += system == 'windows' ? [] : ['test_killed_saves.cc']
rapidcheck_dep = cxx.find_library('rapidcheck', has_headers: 'rapidcheck.h', required: false)
# Debian builds it for GCC's standard library.
if cxx_runtime != '-lstdc++'
  rapidcheck_dep = dependency('', required: false)
endif
if rapidcheck_dep.found()
  robustness_sources += 'test_properties.cc'
endif
test_robustness = executable('test_robustness', robustness_sources,
  link_with: samples,
  dependencies: [test_support_dep, rapidcheck_dep, openmp_dep],
  override_options: 'optimization=1',
)
foreach part : ['Allocation', 'Limits', 'Hosts', 'Pencils', 'Progress'] + (rapidcheck_dep.found() ? ['Properties'] : [])
  test(part.to_lower(), test_robustness, args: '--gtest_filter=@0@.*'.format(part), protocol: 'gtest', suite: 'robustness', timeout: 120)
endforeach

test('stack', executable('test_stack', 'test_stack.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)

awkward = executable('awkward', 'awkward.cc', link_with: samples, dependencies: test_support_dep)
# The sanitizers are tenfold slower, and get the first third of the matrices.
divisor = get_option('b_sanitize') == 'none' ? 1 : 3
test('awkward matrices', awkward, args: (1000 / divisor).to_string(), suite: 'robustness', timeout: 120)
test('awkward matrices, spectral', awkward, args: ['--spectral', (200 / divisor).to_string()],
  suite: 'robustness',
  timeout: 120,
)
test('awkward matrices, slice', awkward, args: ['--slice', (300 / divisor).to_string()],
  suite: 'robustness',
  timeout: 120,
)

test('status codes', executable('status_codes', 'status_codes.c', dependencies: superdc_dep, c_args: '-pedantic'),
  suite: 'robustness',
)

# The sanitizers cannot be loaded late, or under a limit on the address space.
if get_option('b_sanitize') == 'none' and system == 'linux'
  guest = executable('guest', 'guest.c',
    include_directories: public_include,
    dependencies: [dependency('threads'), cxx.find_library('dl', required: false), cxx.find_library('m')],
    override_options: 'c_std=gnu11',
  )
  foreach host : ['unload', 'exit', 'limit']
    test('guest, ' + host, guest, args: [superdc_lib, host], timeout: 60,
      suite: ['robustness'] + (host == 'limit' ? ['native'] : []),
    )
  endforeach
  thread_cases = {
    'without OpenMP': [['threads', '3', '3'], {}],
    'OMP_NUM_THREADS': [['threads', '0', '1'], {'OMP_NUM_THREADS': '1,2'}],
    'asked above OMP_NUM_THREADS': [['threads', '2', '2'], {'OMP_NUM_THREADS': '1'}],
    'OMP_THREAD_LIMIT': [['threads', '0', '1'], {'OMP_THREAD_LIMIT': '1', 'OMP_NUM_THREADS': '4'}],
    'asked above OMP_THREAD_LIMIT': [['threads', '4', '2'], {'OMP_THREAD_LIMIT': '2'}],
    'pinned': [['pinned'], {}],
    'OpenMP of a plug-in': [['plug-in'], {'OMP_NUM_THREADS': '4'}],
  }
  foreach name, case : thread_cases
    variables = {'OMP_NUM_THREADS': '', 'OMP_THREAD_LIMIT': ''} + case[1]
    test('threads, ' + name, guest, args: [superdc_lib, case[0]], env: variables, suite: ['robustness', 'native'])
  endforeach
endif
