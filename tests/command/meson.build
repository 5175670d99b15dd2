if not have_command
  subdir_done()
endif

test('command files',
  executable('test_files', 'test_files.cc', 'test_freedoms.cc', 'test_harwell_boeing.cc', 'test_readings.cc',
    dependencies: [command_io_dep, gtest_dep],
    include_directories: test_include,
    override_options: 'optimization=0',
  ),
  protocol: 'gtest',
)
subdir('fuzz')

# It needs a shell. scripts/test-on runs Linux's build of it on the command for Windows.
if system == 'windows'
  subdir_done()
endif
test('command',
  executable('test_command', 'test_command.cc', 'test_svd.cc',
    dependencies: [command_io_dep, gtest_dep],
    include_directories: test_include,
    override_options: 'optimization=0',
  ),
  env: {'SUPERDC_COMMAND': superdc_command.full_path(), 'SUPERDC_SANITIZE': get_option('b_sanitize')},
  depends: superdc_command,
  suite: 'native',
  protocol: 'gtest',
)
