test_diagonal = executable('test_diagonal', 'test_functions.cc', 'test_resolvent.cc',
  link_with: samples,
  dependencies: test_support_dep,
  override_options: 'optimization=1',
)
foreach part : ['Functions', 'Resolvent']
  test('diagonals of ' + part.to_lower(), test_diagonal, args: '--gtest_filter=@0@.*'.format(part), protocol: 'gtest', timeout: 120)
endforeach
