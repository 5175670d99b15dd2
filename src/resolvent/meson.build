core_sources += files('pair_tree.cc', 'resolvent.cc', 'toeplitz_inverse.cc', 'tree_inverse.cc')
separate_sources += files('band_inverse.cc')
