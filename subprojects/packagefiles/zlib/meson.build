project('zlib', 'c', version: '1.3.1', default_options: ['warning_level=0', 'werror=false'])

z = static_library('z',
  'adler32.c', 'compress.c', 'crc32.c', 'deflate.c', 'inffast.c', 'inflate.c', 'inftrees.c', 'trees.c', 'uncompr.c',
  'zutil.c',
  gnu_symbol_visibility: 'hidden',
)
meson.override_dependency('zlib', declare_dependency(
  link_with: z,
  include_directories: include_directories('.', is_system: true),
))
license_file = files('LICENSE')
