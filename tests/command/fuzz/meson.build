# Compiled here only so that it keeps up with the readers; the script beside this file builds and runs the fuzzer.
if have_command
  static_library('fuzz_readers', 'fuzz_readers.cc', dependencies: command_io_dep, override_options: 'optimization=0')
endif
