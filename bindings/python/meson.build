project('superdc-python', 'c', version: '0.3.0', meson_version: '>=1.0.0', default_options: ['warning_level=2'])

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
subdir('superdc')
