core_sources += files(
  'saved_contents.cc',
  'saved_factor.cc',
  'saved_format.cc',
  'saved_transform.cc',
)
