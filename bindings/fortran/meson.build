# tools/make_fortran.py writes the modules.
fortran_modules = ['bmc', 'bmc_mpi', 'bmc_quark']
fortran_sources = []
foreach name : fortran_modules
  fortran_sources += files(name + '.f90')
endforeach
install_data(fortran_sources, install_dir: bindings_dir / 'fortran')

fortran_found = add_languages('fortran', required: get_option('fortran'), native: false)
if not fortran_found
  subdir_done()
endif

# Static only, as it belongs to one compiler. It calls nothing in libbmc or its companions.
fortran_library = static_library('bmc-fortran', fortran_sources, pic: true, install: true)
bmc_fortran_dep = declare_dependency(link_with: fortran_library, dependencies: bmc_dep)
meson.override_dependency('bmc-fortran', bmc_fortran_dep)
