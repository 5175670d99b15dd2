project('libzip', 'c', version: '1.11.3', default_options: ['warning_level=0', 'werror=false'])

cc = meson.get_compiler('c')
python = import('python').find_installation()
is_windows = host_machine.system() == 'windows'
bzip2 = dependency('bzip2', required: false)

public = {
  'libzip_VERSION': meson.project_version(),
  'libzip_VERSION_MAJOR': 1,
  'libzip_VERSION_MINOR': 11,
  'libzip_VERSION_PATCH': 3,
  'ZIP_STATIC': true,
  'LIBZIP_TYPES_INCLUDE': '#include <inttypes.h>',
}
foreach bits : ['8', '16', '32', '64']
  public += {'ZIP_INT' + bits + '_T': 'int' + bits + '_t', 'ZIP_UINT' + bits + '_T': 'uint' + bits + '_t'}
endforeach
configure_file(input: 'zipconf.h.in', output: 'zipconf.h', configuration: public, format: 'cmake')

config = configuration_data({'HAVE_LIBBZ2': bzip2.found()})
config.set('SIZEOF_OFF_T', cc.sizeof('off_t', prefix: '#include <sys/types.h>'))
config.set('SIZEOF_SIZE_T', cc.sizeof('size_t'))
foreach name : ['FILENO', 'FSEEKO', 'FTELLO', 'SNPRINTF', 'STDBOOL_H', 'STRCASECMP', 'STRDUP', 'STRINGS_H', 'STRTOLL',
                'STRTOULL', 'UNISTD_H', is_windows ? 'LOCALTIME_S' : 'LOCALTIME_R']
  config.set('HAVE_' + name, true)
endforeach
foreach name : is_windows ? ['_SNWPRINTF_S', 'MEMCPY_S', 'STRNCPY_S'] : []
  config.set('HAVE_' + name, true)
endforeach
configure_file(output: 'config.h', configuration: config)

# No encryption, and no compression but zlib's and perhaps bzip2's.
left_out = 'crypto|aes|xz|zstd|uwp|' + (is_windows ? 'unix|stdio_named' : 'win32') + (bzip2.found() ? '' : '|bzip2')
zip = static_library('zip',
  run_command(python, 'sources.py', left_out, check: true).stdout().split(),
  configure_file(output: 'zip_err_str.c', command: [python, files('sources.py')], capture: true),
  c_args: ['-D_GNU_SOURCE', '-DWIN32_LEAN_AND_MEAN'],
  include_directories: 'lib',
  dependencies: [dependency('zlib'), bzip2],
)
meson.override_dependency('libzip', declare_dependency(
  link_with: zip,
  include_directories: include_directories('.', 'lib', is_system: true),
))
license_file = files('LICENSE')
