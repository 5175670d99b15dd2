core_sources += files(
  'append_rows.cc',
  'dense_solvers.cc',
  'own_digits.cc',
  'reaching_rows.cc',
  'reducing_solvers.cc',
  'svd.cc',
  'svd_methods.cc',
)
