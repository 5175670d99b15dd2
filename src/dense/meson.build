core_sources += files(
  'band_reduction.cc',
  'blas.cc',
  'block_rows.cc',
  'dense_eigen.cc',
  'dominant_range.cc',
  'eigen_cost.cc',
  'factorizations.cc',
  'orthogonality.cc',
  'panel_qr.cc',
  'pivoting.cc',
  'reflectors.cc',
  'stepwise_eigen.cc',
  'tall_qr.cc',
  'triangular.cc',
)
simd_sources += files('interpolation.cc', 'scan.cc', 'sketch.cc', 'small_eigen.cc', 'small_tridiagonal.cc', 'tiled_product.cc')
