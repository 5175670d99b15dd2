# The package that pyproject.toml builds. The extension and the command each hold the library, so they need no run path.
python.extension_module('_bridge', '../../bindings/python/superdc/_bridge.c',
  link_whole: superdc_core,
  dependencies: [core_deps, python.dependency()],
  include_directories: public_include,
  install: true,
  install_tag: 'python-runtime',
  subdir: 'superdc',
)
if have_command
  executable('superdc',
    objects: superdc_command.extract_all_objects(recursive: false),
    link_with: [command_io, command_arguments, superdc_core],
    dependencies: [core_deps, command_io_dep],
    install: true,
    install_tag: 'python-runtime',
  )
endif
