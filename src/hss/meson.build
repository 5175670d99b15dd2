core_sources += files(
  'hss.cc',
  'plus_low_rank.cc',
  'recompress.cc',
  'tree.cc',
)
