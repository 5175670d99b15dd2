test('persistence',
  executable('test_persistence', 'test_persistence.cc', 'test_saved_svd.cc',
    dependencies: test_support_dep,
    override_options: 'optimization=1',
  ),
  env: {'SUPERDC_FIXTURES': meson.current_source_dir() / '..' / 'fixtures'},
  protocol: 'gtest',
)

executable('write_fixtures', 'write_fixtures.cc', dependencies: test_support_dep, build_by_default: false)

subdir('fuzz')
