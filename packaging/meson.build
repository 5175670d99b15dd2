# The pkg-config and CMake files. Each finds the prefix from its own place, so an installed tree can be moved.
libdir = get_option('libdir')
system_prefix = get_option('prefix') == '/usr'
fixed_prefix = system_prefix or fs.is_absolute(libdir)
libdir_to_prefix = '.'
foreach part : libdir.split('/')
  libdir_to_prefix = libdir_to_prefix == '.' ? '..' : libdir_to_prefix / '..'
endforeach

private_modules = []
foreach dep : [lapacke_dep, lapack_dep, blas_dep, highway_dep, fftw_dep, zlib_dep]
  if dep.found() and dep.type_name() == 'pkgconfig'
    private_modules += dep.name()
  endif
endforeach
cxx_runtime = cxx.get_define('_LIBCPP_VERSION', prefix: '#include <cstddef>') == '' ? '-lstdc++' : '-lc++'

# The file that a program loads.
loaded_folder = system == 'windows' ? get_option('bindir') : libdir
loaded_name = {'linux': 'libsuperdc.so.0', 'darwin': 'libsuperdc.0.dylib', 'windows': 'libsuperdc-0.dll'}[system]

pkgconfig_values = {
  'LOADED_FOLDER': '${prefix}' / loaded_folder,
  'LOADED_NAME': loaded_name,
  'PREFIX': fixed_prefix ? get_option('prefix') : '${pcfiledir}/..' / libdir_to_prefix,
  'LIBDIR': '${prefix}' / libdir,
  'INCLUDEDIR': '${prefix}' / get_option('includedir'),
  'VERSION': meson.project_version(),
  # Outside /usr the loader would not find the library by itself.
  'RPATH': system_prefix or system == 'windows' ? '' : '-Wl,-rpath,${libdir}',
  'REQUIRES_PRIVATE': ' '.join(private_modules),
  'LIBS_PRIVATE': ' '.join([cxx_runtime, '-lm', '-pthread']),
}
configure_file(
  input: '../superdc.pc.in',
  output: 'superdc.pc',
  configuration: pkgconfig_values,
  install_dir: libdir / 'pkgconfig',
)

foreach name : ['superdc-config.cmake', 'superdc-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: {
      'PREFIX': fixed_prefix ? get_option('prefix') : '${CMAKE_CURRENT_LIST_DIR}/../..' / libdir_to_prefix,
      'LIBDIR': '${_superdc_prefix}' / libdir,
      'LOADED_FOLDER': '${_superdc_prefix}' / loaded_folder,
      'INCLUDEDIR': '${_superdc_prefix}' / get_option('includedir'),
      'LIBRARY': fs.name(superdc_lib.full_path()),
      'VERSION': meson.project_version(),
    },
    install_dir: libdir / 'cmake' / 'superdc',
  )
endforeach

# For install_rpath of the programs and libraries that load libsuperdc.
own_folder = system == 'darwin' ? '@loader_path' : '$ORIGIN'
bindir_to_prefix = own_folder
foreach part : get_option('bindir').split('/')
  bindir_to_prefix = bindir_to_prefix / '..'
endforeach
rpath_from_bindir = system_prefix ? '' : bindir_to_prefix / libdir
rpath_from_libdir = system_prefix ? '' : own_folder
