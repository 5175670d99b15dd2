# What pip puts on PATH. The command itself must stay beside the libraries that it loads.
if system == 'windows'
  executable('superdc', 'windows.c', install: true, install_tag: 'python-runtime')
else
  configure_file(input: 'start_command.py', output: 'superdc', copy: true,
    install_dir: get_option('bindir'),
    install_tag: 'python-runtime',
  )
endif
