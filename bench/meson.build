if get_option('bench').disabled()
  subdir_done()
endif

foreach program : ['fit_machine', 'paper_arrowhead', 'paper_ou_xia', 'paper_spectral']
  executable(program, program + '.cc', dependencies: superdc_core_dep, build_by_default: get_option('bench').enabled())
endforeach
subdir('race')
