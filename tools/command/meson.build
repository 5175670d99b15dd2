command_wanted = get_option('command')
command_deps = [
  dependency('fmt', version: '>=8.0', required: command_wanted),
  dependency('zlib', required: command_wanted),
]
have_command = command_deps[0].found() and command_deps[1].found()
foreach header : ['CLI/App.hpp', 'fast_float/fast_float.h']
  have_command = have_command and cxx.has_header(header, required: command_wanted)
endforeach
if not have_command
  subdir_done()
endif

# Without one of these, the command refuses that format and says why.
zip_dep = dependency('libzip', required: get_option('npz'))
matio_dep = dependency('matio', required: get_option('mat'))

# The readers and writers do not need the library, so tests and the fuzzer link them alone.
command_io = static_library('command_io',
  'escape.cc',
  'failure.cc',
  'resources.cc',
  'signals.cc',
  'temporary_file.cc',
  'read/asymmetry.cc',
  'read/bytes.cc',
  'read/cells.cc',
  'read/decimal_marks.cc',
  'read/fortran_fields.cc',
  'read/freedoms.cc',
  'read/harwell_boeing.cc',
  'read/headings.cc',
  'read/mat.cc',
  'read/mat_records.cc',
  'read/matrix_data.cc',
  'read/matrix_market.cc',
  'read/npy.cc',
  'read/npz.cc',
  'read/number.cc',
  'read/precision.cc',
  'read/ragged.cc',
  'read/read_matrix.cc',
  'read/sparse_arrays.cc',
  'read/symmetry.cc',
  'read/table.cc',
  'read/table_array.cc',
  'read/table_matrix.cc',
  'read/text.cc',
  'read/text_matrix.cc',
  'read/tridiagonal.cc',
  'read/triplets.cc',
  'read/variables.cc',
  'read/zip_archive.cc',
  'write/array_writer.cc',
  'write/output_file.cc',
  'write/plot.cc',
  cpp_args: zip_dep.found() ? ['-DSUPERDC_HAVE_LIBZIP'] : [],
  dependencies: [command_deps, zip_dep],
  override_options: joined,
)
command_io_dep = declare_dependency(
  link_with: command_io,
  dependencies: [command_deps, zip_dep, dependency('threads')],
  include_directories: include_directories('.'),
)

# Optimising CLI11 would take long and gain nothing. This is linked last, so that its unoptimised copies of the
# standard library's templates are not the ones that the readers get.
command_arguments = static_library('command_arguments', 'arguments/parse.cc', 'arguments/subcommands.cc',
  dependencies: command_deps,
  include_directories: public_include,
  override_options: joined + ['optimization=0'],
)

superdc_command = executable('superdc',
  'count.cc',
  'decompose.cc',
  'formula.cc',
  'functions.cc',
  'general_problem.cc',
  'library.cc',
  'main.cc',
  'problem.cc',
  'progress_bar.cc',
  'report.cc',
  'request.cc',
  'resolvent.cc',
  'result_source.cc',
  'results.cc',
  'saved.cc',
  'startup.cc',
  'svd.cc',
  include_directories: include_directories('..'),
  link_with: [command_io, command_arguments],
  dependencies: [superdc_dep, command_io_dep],
  override_options: joined + ['optimization=1'],
  install_rpath: rpath_from_bindir,
  install: true,
)
if matio_dep.found()
  # It names the classes that matio cannot. Without it, such arrays of version 7.3 are passed over.
  hdf5_dep = dependency('hdf5', method: 'pkg-config', include_type: 'system', required: false)
  superdc_read_mat = executable('superdc-read-mat', 'mat/main.cc',
    cpp_args: hdf5_dep.found() ? ['-DSUPERDC_HAVE_HDF5'] : [],
    dependencies: [command_io_dep, matio_dep, hdf5_dep],
    override_options: 'optimization=1',
    install: true,
    install_tag: get_option('python') ? 'python-runtime' : 'runtime',
  )
endif
install_man('../../docs/superdc.1')
