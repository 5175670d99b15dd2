project('cli11', 'cpp', version: '2.4.1', default_options: ['warning_level=0', 'werror=false'])

meson.override_dependency('CLI11', declare_dependency(
  include_directories: include_directories('include', is_system: true),
))
license_file = files('LICENSE')
