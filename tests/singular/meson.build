test_singular = executable('test_singular', 'test_digits.cc', 'test_shapes.cc', 'test_using.cc',
  dependencies: test_support_dep,
  override_options: 'optimization=1',
)
foreach part : ['Digits', 'Shapes', 'Using']
  test('SVD, ' + part.to_lower(), test_singular, args: '--gtest_filter=@0@.*'.format(part), protocol: 'gtest', timeout: 180)
endforeach
