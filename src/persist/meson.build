core_sources += files(
  'archive_file.cc',
  'saved_contents.cc',
  'saved_format.cc',
)
