core_sources += files(
  'band_solve.cc',
  'doubled_factors.cc',
  'front.cc',
  'rotated_tree.cc',
  'row_scales.cc',
  'shifted.cc',
  'shifted_band.cc',
  'shifted_doubled.cc',
  'shifted_graded_pair.cc',
  'shifted_pencil.cc',
  'shifted_sparse.cc',
  'shifted_tree.cc',
)
separate_sources += files('doubled_update.cc', 'elimination.cc', 'sturm.cc')
