# Module files belong to one compiler, so the module is installed as source: these parts, joined into one file.
fortran_parts = files('interfaces.f90', 'base.f90', 'progress.f90', 'diagonals.f90', 'radial.f90', 'singular.f90')
foreach type, scalar : {'real': 'SDC_F64', 'complex': 'SDC_C128'}
  foreach part : ['constructors', 'callbacks', 'trees', 'products', 'stacks', 'general']
    fortran_parts += configure_file(
      input: part + '.f90.in',
      output: '@0@_@1@.f90'.format(type, part),
      configuration: {'TYPE': type, 'SCALAR': scalar},
    )
  endforeach
endforeach

fortran_source = custom_target(
  input: fortran_parts + files('main.f90'),
  output: 'superdc.f90',
  command: ['cat', '@INPUT@'],
  capture: true,
  install: true,
  install_dir: get_option('includedir'),
)
