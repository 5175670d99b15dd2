core_sources += files(
  'apply.cc',
  'check.cc',
  'dense_factor.cc',
  'explicit.cc',
  'factored_q.cc',
  'hodlr_factor.cc',
  'secular_factor.cc',
  'walk.cc',
)
simd_sources += files('rotate.cc')
