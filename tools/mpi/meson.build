mpi_dep = dependency('mpi', language: 'c', required: get_option('mpi'))
scalapack_dep = dependency('scalapack', 'scalapack-openmpi', 'scalapack-mpich', required: get_option('mpi'))
have_mpi = mpi_dep.found() and scalapack_dep.found()
if not have_mpi
  subdir_done()
endif

# MPI's C++ bindings would need a library of their own.
mpi_deps = declare_dependency(
  compile_args: ['-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX'],
  dependencies: [superdc_dep, mpi_dep, scalapack_dep],
)

superdc_mpi_lib = shared_library('superdc_mpi',
  'apply.cc', 'block_cyclic.cc', 'decomposition.cc', 'eigenvectors.cc', 'exchange.cc', 'failure.cc', 'pdstedc.cc',
  'product.cc', 'progress.cc', 'team.cc', 'thread_share.cc',
  dependencies: mpi_deps,
  gnu_symbol_visibility: 'inlineshidden',
  link_args: system == 'darwin' ? ['-Wl,-exported_symbol,_sdc_*']
                       : ['-Wl,--version-script=' + meson.current_source_dir() / 'superdc_mpi.map'],
  link_depends: 'superdc_mpi.map',
  install_rpath: rpath_from_libdir,
  version: meson.project_version(),
  soversion: '0',
  install: true,
)

install_headers('../../include/superdc_mpi.h')
configure_file(
  input: 'superdc_mpi.pc.in',
  output: 'superdc_mpi.pc',
  configuration: pkgconfig_values + {'SCALAPACK': scalapack_dep.type_name() == 'pkgconfig' ? scalapack_dep.name() : ''},
  install_dir: get_option('libdir') / 'pkgconfig',
)

mpirun_here = find_program('../../scripts/mpirun-here')
