core_sources += files(
  'expression.cc',
  'from_hss.cc',
  'hodlr.cc',
  'kernels.cc',
  'low_rank.cc',
  'reshape.cc',
  'triangular.cc',
)
