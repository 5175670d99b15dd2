project('superdc-python', 'c', version: '0.1.0', meson_version: '>=1.0.0', default_options: ['warning_level=2'])

python = import('python').find_installation(pure: false)
superdc = dependency('superdc',
  version: '>=' + meson.project_version(),
  method: 'pkg-config',
  not_found_message: 'Install the superdc library first, and add its pkgconfig folder to PKG_CONFIG_PATH.',
)

python.extension_module('_bridge', 'superdc/_bridge.c',
  dependencies: [superdc, python.dependency()],
  install: true,
  subdir: 'superdc',
)
python.install_sources(
  'superdc/__init__.py',
  'superdc/_arrays.py',
  'superdc/_bridge.pyi',
  'superdc/_callbacks.py',
  'superdc/_declarations.py',
  'superdc/_decomposition.py',
  'superdc/_errors.py',
  'superdc/_last_solve.py',
  'superdc/_library.py',
  'superdc/_matrix.py',
  'superdc/_operators.py',
  'superdc/_progress.py',
  'superdc/_scipy_style.py',
  'superdc/_tree.py',
  'superdc/_unformed.py',
  'superdc/linalg.py',
  'superdc/py.typed',
  subdir: 'superdc',
)
