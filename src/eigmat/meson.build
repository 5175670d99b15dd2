core_sources += files(
  'apply.cc',
  'check.cc',
  'column_factors.cc',
  'dense_factor.cc',
  'end_row.cc',
  'explicit.cc',
  'factored_q.cc',
  'hodlr_factor.cc',
  'neighbours.cc',
  'panel.cc',
  'recovered_rows.cc',
  'row_block.cc',
  'secular_factor.cc',
  'source_band.cc',
  'square_sums.cc',
  'walk.cc',
)
simd_sources += files('rotate.cc', 'tails.cc')
