executable('race', 'race.cc', 'problems.cc',
  include_directories: include_directories('..'),
  dependencies: superdc_core_dep,
  build_by_default: get_option('bench').enabled(),
)
executable('stages', 'stages.cc', dependencies: superdc_core_dep, build_by_default: get_option('bench').enabled())
