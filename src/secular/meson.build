core_sources += files(
  'deflation.cc',
  'left_basis.cc',
  'loewner.cc',
  'spectrum.cc',
  'update.cc',
)
separate_sources += files('outer_root.cc', 'roots.cc')
