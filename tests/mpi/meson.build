if not have_mpi
  subdir_done()
endif

test_mpi = executable('test_mpi', 'test_mpi.cc', '../support/allocations.cc',
  objects: superdc_mpi_lib.extract_all_objects(recursive: false),
  dependencies: [mpi_deps, dependency('gtest')],
  include_directories: include_directories('..', '../../tools'),
  override_options: 'optimization=1',
)
foreach ranks : ['1', '2', '4']
  test('ranks ' + ranks, mpirun_here,
    args: [ranks, test_mpi],
    # With the usual small fragments, gigabytes crawl between ranks that share a core.
    env: {'OMPI_MCA_btl_vader_max_send_size': '2097152', 'OMPI_MCA_btl_vader_segment_size': '33554432'},
    suite: 'mpi',
    is_parallel: false,
    timeout: 120,
  )
endforeach

if add_languages('fortran', required: false, native: false)
  from_fortran = executable('from_fortran', 'from_fortran.f90', link_with: superdc_mpi_lib, dependencies: scalapack_dep)
  test('pdstedc from Fortran', mpirun_here, args: ['4', from_fortran], suite: 'mpi', is_parallel: false)
endif
