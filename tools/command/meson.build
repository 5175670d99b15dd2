command_wanted = get_option('command')
command_deps = [dependency('fmt', version: '>=8.0', required: command_wanted), zlib_dep]
foreach module, header : {'CLI11': 'CLI/App.hpp', 'fast_float': 'fast_float/fast_float.h'}
  # Not every system gives these a pkg-config file.
  if get_option('wrap_mode') == 'forcefallback' or not cxx.has_header(header)
    command_deps += dependency(module, required: command_wanted)
  endif
endforeach
have_command = not command_wanted.disabled()
foreach dep : command_deps
  have_command = have_command and dep.found()
endforeach
if not have_command
  subdir_done()
endif

# Without one of these, the command refuses that format and says why.
zip_dep = dependency('libzip', required: get_option('npz'))
matio_dep = dependency('matio', required: get_option('mat'))

command_system = static_library('command_system',
  {
    'linux': ['system/linux.cc', 'system/posix.cc'],
    'darwin': ['system/macos.cc', 'system/posix.cc'],
    'windows': ['system/windows.cc'],
  }[system],
  override_options: joined,
)
# Every program that takes paths from its arguments needs it.
manifest = []
if system == 'windows'
  manifest = import('windows').compile_resources('system/windows.rc', depend_files: 'system/windows.manifest')
endif
startup = cxx.get_define('__GLIBC__', prefix: '#include <cstdlib>') == '' ? [] : 'system/glibc_startup.cc'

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
  link_with: command_system,
  dependencies: [command_deps, zip_dep],
  override_options: joined,
)
command_io_dep = declare_dependency(
  link_with: command_io,
  sources: manifest,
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

command_main = static_library('command_main',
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
  'svd.cc',
  startup,
  include_directories: [public_include, include_directories('..')],
  dependencies: command_deps,
  override_options: joined + ['optimization=1'],
)
command_dep = declare_dependency(
  link_whole: command_main,
  link_with: [command_io, command_arguments],
  dependencies: command_io_dep,
)
superdc_command = executable('superdc',
  dependencies: [command_dep, superdc_dep],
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
    install_dir: get_option('python') ? python_package : get_option('bindir'),
    install_tag: get_option('python') ? 'python-runtime' : 'runtime',
  )
endif
install_man('../../docs/superdc.1')
