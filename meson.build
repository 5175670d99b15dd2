project('superdc', 'c', 'cpp',
  version: '0.3.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.0.0',
  default_options: [
    'buildtype=release', 'optimization=2', 'cpp_std=c++20', 'c_std=c99', 'warning_level=2', 'default_library=both',
    # Otherwise newer Meson turns on the standard library's checks, which are slow, and abort.
    'b_ndebug=if-release',
  ],
)

fs = import('fs')
cxx = meson.get_compiler('cpp')
public_include = include_directories('include')

system = host_machine.system()
if system not in ['linux', 'darwin', 'windows']
  error('src/runtime/system and tools/command/system have no file for ' + system)
endif

# All that the machine lacks is named at once. Highway and zlib can also come as subprojects.
needed = {
  'CBLAS (Debian: libopenblas-dev)': get_option('blas'),
  'LAPACKE (Debian: liblapacke-dev)': get_option('lapacke'),
  'Highway (Debian: libhwy-dev)': 'libhwy',
  'zlib (Debian: zlib1g-dev)': 'zlib',
}
missing = []
foreach description, module : needed
  missing += dependency(module, required: false, allow_fallback: true).found() ? [] : [description]
endforeach
if missing != []
  error('superdc needs pkg-config and these libraries: ' + ', '.join(missing))
endif

blas_dep = dependency(get_option('blas'), include_type: 'system')
lapacke_dep = dependency(get_option('lapacke'), include_type: 'system')
blas_prefix = get_option('blas_prefix')
blas_names = []
if blas_prefix != ''
  foreach name : run_command(import('python').find_installation(), 'packaging/blas_names.py', check: true).stdout().split()
    blas_names += '-D@1@=@0@@1@'.format(blas_prefix, name)
  endforeach
endif
blas_headers_dep = declare_dependency(
  compile_args: blas_names,
  include_directories: blas_dep.name().startswith('mkl') ? ['src/dense/mkl'] : [],
)
# The library also calls LAPACK directly, and not every BLAS holds it.
lapack_dep = dependency('', required: false)
if not cxx.has_function(blas_prefix + 'dlatrd_', dependencies: [lapacke_dep, blas_dep])
  lapack_dep = dependency('lapack')
endif
highway_dep = dependency('libhwy', version: '>=1.0.3')
fftw_dep = dependency('fftw3', required: get_option('fftw'))
zlib_dep = dependency('zlib')
gtest_dep = dependency('gtest', main: true, required: get_option('tests').disable_auto_if(meson.is_subproject()))

if system == 'windows'
  add_project_arguments('-DNOMINMAX', '-DWIN32_LEAN_AND_MEAN', '-D_USE_MATH_DEFINES', language: ['c', 'cpp'])
endif

# Headers and the templates that files share take most of the compiler's time, so a module is compiled as one file.
joined = get_option('join_sources') ? ['unity=on', 'unity_size=100'] : ['unity=off']
# GCC then takes each source for a header, and warns of its private types.
add_project_arguments(cxx.get_id() == 'gcc' ? ['-Wno-subobject-linkage'] : [], language: 'cpp')

if get_option('python')
  python = import('python').find_installation(pure: false)
  python_package = python.get_install_dir() / 'superdc'
endif

subdir('src')
subdir('packaging')
subdir('bindings/fortran')
install_headers('include/superdc.h', 'include/superdc.hpp')

subdir('tools/command')
subdir('tools/drop_in')
subdir('tools/mpi')
subdir('tests')
subdir('examples')
subdir('bench')
subdir('bench/mpi')
if get_option('python')
  subdir('bindings/python/superdc')
  subdir('packaging/python')
endif
