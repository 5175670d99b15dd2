core_sources += files(
  'box_tree.cc',
  'nodes.cc',
)
separate_sources += files('cauchy_product.cc', 'ratio_product.cc', 'split_field.cc')
