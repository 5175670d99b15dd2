# The package that pyproject.toml builds. The library, the extension and the command lie side by side in it.
in_package = {'install': true, 'install_tag': 'python-runtime', 'install_dir': python_package}
licenses = {'superdc': files('../../LICENSE')}
candidates = {'highway': 'libhwy', 'zlib': 'zlib', 'fmt': 'fmt', 'cli11': 'CLI11', 'fast_float': 'fast_float', 'libzip': 'libzip'}
foreach name, module : candidates
  dep = dependency(module, required: false, allow_fallback: false)
  if dep.found() and dep.type_name() == 'internal'
    licenses += {name: subproject(name).get_variable('license_file')}
  endif
endforeach
foreach notice : get_option('notices')
  licenses += {fs.name(fs.parent(notice)): notice}
endforeach

linked_blas = blas_deps
blas_link_args = []
blas_rpath = ''
if get_option('bundle_blas')
  # Its libraries keep their places relative to each other. They are linked by path, since the dependency would leave
  # this machine's folder in the run path.
  blas_folder = blas_dep.get_variable('libdir')
  linked_blas = []
  blas_link_args = ['-L' + blas_folder, system == 'windows' ? '-llibscipy_openblas' : '-lscipy_openblas']
  blas_rpath = system == 'windows' ? '' : own_folder / 'lib'
  foreach folder, place : {'.': system == 'windows' ? '.' : 'lib', '../.dylibs': '.dylibs'}
    list = 'import glob, sys; print(*(f for end in ("so*", "dylib", "dll") for f in glob.glob(f"{sys.argv[1]}/*.{end}")), sep="|")'
    found = run_command(python, '-c', list, blas_folder / folder, check: true).stdout().strip()
    install_data(found == '' ? [] : found.split('|'), install_dir: python_package / place, install_tag: 'python-runtime')
  endforeach
  find = 'import glob, sys; print(glob.glob(sys.argv[1] + "/../../scipy_openblas32-*/**/LICENSE*", recursive=True)[0])'
  licenses += {'scipy-openblas32': run_command(python, '-c', find, blas_folder, check: true).stdout().strip()}
endif

package_lib = shared_library('superdc',
  objects: superdc_core.extract_all_objects(recursive: true),
  dependencies: [linked_blas, other_deps],
  link_args: library_link_args + blas_link_args,
  link_language: 'cpp',
  # Both, since only a Mac can change the run path of a Mac's library.
  build_rpath: blas_rpath,
  install_rpath: blas_rpath,
  kwargs: in_package,
)
if meson.version().version_compare('>=1.3')
  python.extension_module('_bridge', '../../bindings/python/superdc/_bridge.c',
    link_with: package_lib,
    include_directories: public_include,
    install_rpath: system == 'windows' ? '' : own_folder,
    limited_api: '3.10',
    kwargs: in_package,
  )
else
  error('The Python package needs Meson 1.3, which pip fetches by itself')
endif

if have_command
  executable('superdc',
    link_with: package_lib,
    dependencies: command_dep,
    install_rpath: system == 'windows' ? '' : own_folder,
    kwargs: in_package,
  )
  subdir('starter')
endif

foreach name, file : licenses
  install_data(file, rename: name, install_dir: python_package / 'licenses', install_tag: 'python-runtime')
endforeach
