# It relies on ELF's rule that the first definition of a name serves all libraries, which macOS and Windows lack.
have_drop_in = system == 'linux' and blas_prefix == ''
if not have_drop_in
  subdir_done()
endif

dl_dep = cxx.find_library('dl', required: false)

# Whatever this links is forced on every program that preloads it. So it opens libsuperdc at run time, and does
# without the C++ runtime, which could displace a newer one that the program brings.
superdc_lapack_lib = shared_library('superdc_lapack',
  'answer.cc', 'cholesky.cc', 'complement.cc', 'core.cc', 'core_call.cc', 'digits.cc', 'next_lapack.cc',
  'open_library.cc', 'policy.cc', 'problem.cc', 'routines.cc', 'scales.cc', 'singular.cc', 'solve.cc', 'workspace.cc',
  include_directories: [public_include, include_directories('..')],
  dependencies: dl_dep,
  # A thread that is cancelled unwinds through these frames.
  cpp_args: cxx.get_supported_arguments('-fasynchronous-unwind-tables'),
  override_options: ['cpp_eh=none', 'b_asneeded=true'],
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'superdc_lapack.map',
  link_depends: 'superdc_lapack.map',
  build_rpath: fs.parent(superdc_lib.full_path()),
  install_rpath: rpath_from_libdir,
  soversion: '0',
  install: true,
)
