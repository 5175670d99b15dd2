project('fmt', 'cpp', version: '10.1.1', default_options: ['warning_level=0', 'werror=false'])

# Its checks of format strings at compile time fail from clang 20 on.
flags = '-DFMT_CONSTEVAL='
fmt = static_library('fmt', 'src/format.cc', cpp_args: flags, include_directories: 'include')
meson.override_dependency('fmt', declare_dependency(
  link_with: fmt,
  compile_args: flags,
  include_directories: include_directories('include', is_system: true),
))
license_file = files('LICENSE.rst')
