# Highway's other targets add nothing that the kernels use, or have sizeless vectors, which cannot be kept in structs.
simd_targets = ['HWY_AVX3', 'HWY_AVX2', 'HWY_NEON', 'HWY_EMU128', 'HWY_SCALAR']
if highway_dep.version().version_compare('>=1.0.4')
  simd_targets += 'HWY_NEON_WITHOUT_AES'
  # There every processor has this one, and GCC cannot build the kernels for a second beside it.
  simd_targets = system == 'linux' and host_machine.cpu_family() == 'aarch64' ? ['HWY_NEON_WITHOUT_AES', 'HWY_EMU128', 'HWY_SCALAR'] : simd_targets
endif
core_args = [
  '-DSDC_VERSION="@0@"'.format(meson.project_version()),
  '-DSDC_BLAS_PREFIX="@0@"'.format(blas_prefix),
  '-DSDC_BUILDING_LIBRARY',
  '-DHWY_DISABLED_TARGETS=(~(@0@))'.format('|'.join(simd_targets)),
] + cxx.get_supported_arguments('-fno-math-errno', '-fvect-cost-model=dynamic')
blas_deps = [blas_dep, lapacke_dep, lapack_dep]
other_deps = [highway_dep, fftw_dep, zlib_dep, dependency('threads')]
other_deps += system == 'linux' ? cxx.find_library('dl', required: false) : []
core_deps = [blas_headers_dep, blas_deps, other_deps]
core_include = [public_include, include_directories('.')]

# Those that cannot be joined with others, such as the ones that Highway compiles once for each target.
separate_sources = []
core_objects = []
# A module includes only those before it; scripts/lint reads this list.
modules = ['runtime', 'dense', 'rational', 'fmm', 'secular', 'hss', 'hodlr', 'matrix', 'general', 'shifted',
           'resolvent', 'divide', 'eigmat', 'persist', 'solver', 'diagonal', 'singular', 'capi']
foreach module : modules
  core_sources = []
  subdir(module)
  core_objects += static_library('superdc_' + module, core_sources,
    cpp_args: core_args,
    dependencies: core_deps,
    include_directories: core_include,
    gnu_symbol_visibility: 'inlineshidden',
    override_options: joined,
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach

# scripts/test turns AddressSanitizer's checks into calls, which would slow vector code fiftyfold.
inline_checks = []
if get_option('b_sanitize') != 'none' and cxx.get_id() == 'gcc'
  inline_checks = ['--param=asan-instrumentation-with-call-threshold=7000']
endif
# GCC would clear a few vectors by `rep stos`, which takes longer to start than the loop to run.
keep_loops = cxx.get_supported_arguments('-fno-tree-loop-distribute-patterns')
superdc_simd = static_library('superdc_simd', separate_sources,
  cpp_args: core_args + inline_checks + keep_loops,
  cpp_pch: 'pch/standard_headers.h',
  dependencies: core_deps,
  include_directories: core_include,
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)
superdc_core = static_library('superdc_core',
  objects: [core_objects, superdc_simd.extract_all_objects(recursive: false)],
  dependencies: core_deps,
  pic: true,
)
# For tests and benchmarks that reach inside.
superdc_core_dep = declare_dependency(
  link_with: superdc_core,
  compile_args: core_args,
  dependencies: core_deps,
  include_directories: core_include,
)

# nodelete: dlclose must not unmap the code under the library's idle threads. macOS keeps any library that has
# thread-local variables, and on Windows the library pins itself.
library_link_args = {
  'linux': ['-Wl,--version-script=' + meson.current_source_dir() / 'superdc.map', '-Wl,-z,nodelete'],
  'darwin': cxx.get_supported_link_arguments('-Wl,-exported_symbol,_sdc_*'),
  'windows': [],
}[system]
superdc_lib = shared_library('superdc',
  link_whole: superdc_core,
  dependencies: core_deps,
  link_args: library_link_args,
  link_depends: 'superdc.map',
  version: meson.project_version(),
  soversion: '0',
  install: true,
)
superdc_dep = declare_dependency(link_with: superdc_lib, include_directories: public_include)

# The shared library is always built: the command, the LAPACK drop-in and the bindings load it.
if get_option('default_library') != 'shared'
  superdc_archive = static_library('superdc',
    objects: superdc_core.extract_all_objects(recursive: true),
    dependencies: core_deps,
    install: true,
  )
endif
if get_option('default_library') == 'static'
  meson.override_dependency('superdc', declare_dependency(link_with: superdc_archive, include_directories: public_include))
else
  meson.override_dependency('superdc', superdc_dep)
endif
