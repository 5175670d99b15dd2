if not have_mpi or get_option('bench').disabled()
  subdir_done()
endif

race_pdstedc = executable('race_pdstedc', 'race_pdstedc.cc',
  link_with: superdc_mpi_lib,
  dependencies: mpi_deps,
  include_directories: include_directories('../../tools'),
)
# The ranks already fill the cores, so pdstedc is fastest with one BLAS thread each.
benchmark('pdstedc', mpirun_here,
  args: ['2', race_pdstedc],
  env: {'OPENBLAS_NUM_THREADS': '1', 'OMP_NUM_THREADS': '1'},
  suite: 'mpi',
  timeout: 600,
)
