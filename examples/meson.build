if get_option('tests').disabled()
  subdir_done()
endif

math_dep = meson.get_compiler('c').find_library('m', required: false)
examples = ['quantum_chain', 'gaussian_process', 'gauss_legendre', 'slepian_tapers', 'vibrating_beam']
foreach name : examples
  test(name, executable(name, name + '.c', dependencies: [superdc_dep, math_dep]), suite: 'examples', timeout: 180)
endforeach
