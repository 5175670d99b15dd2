test('constructors',
  executable('test_constructors', 'test_from_trees.cc', 'test_matvec.cc', 'test_radial.cc', 'test_sparse.cc',
    dependencies: test_support_dep,
    override_options: 'optimization=1',
  ),
  protocol: 'gtest',
)
test('compress',
  executable('test_compress', 'test_compress.cc', dependencies: test_support_dep, override_options: 'optimization=1'),
  protocol: 'gtest',
)

# Each implementation that can be built, whichever the library has. It is renamed, to link beside the library's.
foreach source, dep : {'fft': declare_dependency(), 'fft_fftw': dependency('fftw3', required: false)}
  if dep.found()
    test(source,
      executable('test_' + source, 'test_fft.cc', '../../src/matrix' / source + '.cc',
        cpp_args: '-Dmake_fft=make_fft_under_test',
        dependencies: [test_support_dep, dep],
      ),
      protocol: 'gtest',
    )
  endif
endforeach
