project('fast_float', 'cpp', version: '8.0.0', default_options: ['warning_level=0', 'werror=false'])

meson.override_dependency('fast_float', declare_dependency(
  include_directories: include_directories('include', is_system: true),
))
license_file = files('LICENSE-MIT')
