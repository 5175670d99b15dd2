core_sources += files('fit.cc', 'poles.cc', 'sample.cc')
