core_sources += files(
  'compressed_form.cc',
  'from_blocks.cc',
  'from_entries.cc',
  'from_toeplitz.cc',
  'general_form.cc',
  'general_matrix.cc',
  'row_outline.cc',
  'sparse_rows.cc',
  'toeplitz_entries.cc',
)
