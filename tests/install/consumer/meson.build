project('consumer', 'c', default_options: ['c_std=c11'])
executable('consumer', 'main.c', dependencies: dependency('bmc'))

quark_dep = dependency('bmc-quark', required: false)
if quark_dep.found()
  executable('quark', 'quark.c', dependencies: quark_dep)
endif

# The test copies examples/hosts/liquid.f90 here.
fortran_dep = dependency('bmc-fortran', required: false)
if fortran_dep.found()
  add_languages('fortran', native: false)
  executable('liquid', 'liquid.f90', dependencies: fortran_dep)
endif
