# Sources are installed always: a host may use another Fortran compiler than this build does.
bindings_dir = get_option('datadir') / 'bmc'
install_data('python/bmc_cffi.py', install_dir: bindings_dir / 'python')
subdir('fortran')
if not fortran_found
  subdir_done()
endif

# Meson does not install compiled modules. The copies stay out of fortran/, where the compiler would
# find them before the fresh ones.
foreach name : fortran_modules
  custom_target(output: name + '.mod',
    input: fortran_library,
    command: ['cp', '@INPUT@.p' / name + '.mod', '@OUTPUT@'],
    install: true,
    install_dir: get_option('libdir') / 'bmc' / 'fortran')
endforeach

pkgconfig.generate(fortran_library,
  name: 'bmc-fortran', description: 'The Fortran modules of libbmc',
  requires: bmc_libraries, extra_cflags: '-I${libdir}/bmc/fortran')
