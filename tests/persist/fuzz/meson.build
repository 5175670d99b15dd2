# Every build knows how to compile the target, so that it is linted; only the script `run` links it.
fuzz_loader_object = static_library('fuzz_loader_object', 'fuzz_loader.cc',
  dependencies: superdc_core_dep,
  include_directories: test_include,
  build_by_default: false,
)
if '-fsanitize=fuzzer-no-link' in get_option('cpp_args')
  executable('fuzz_loader',
    link_whole: fuzz_loader_object,
    dependencies: superdc_core_dep,
    link_args: '-fsanitize=fuzzer',
  )
endif
