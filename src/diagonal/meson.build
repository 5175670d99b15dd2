core_sources += files('of_functions.cc', 'of_resolvent.cc', 'through_poles.cc')
