project('highway', 'cpp', version: '1.2.0', default_options: ['warning_level=0', 'werror=false'])

hwy = static_library('hwy', 'hwy/abort.cc', 'hwy/per_target.cc', 'hwy/targets.cc',
  cpp_args: '-DHWY_STATIC_DEFINE',
  gnu_symbol_visibility: 'hidden',
)
meson.override_dependency('libhwy', declare_dependency(
  link_with: hwy,
  compile_args: '-DHWY_STATIC_DEFINE',
  include_directories: include_directories('.', is_system: true),
))
license_file = files('LICENSE-BSD3')
