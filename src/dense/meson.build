core_sources += files(
  'blas.cc',
  'dense_eigen.cc',
  'dominant_range.cc',
  'eigen_cost.cc',
  'factorizations.cc',
  'orthogonality.cc',
  'pivoting.cc',
  'small_tridiagonal.cc',
  'stepwise_eigen.cc',
  'tall_qr.cc',
  'triangular.cc',
)
simd_sources += files('interpolation.cc', 'sketch.cc')
