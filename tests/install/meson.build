install_parts = (quark_found ? ['quark'] : []) + (fortran_found ? ['fortran'] : [])
install_env = script_options['env']
if mpi_found and mpiexec.found()
  install_parts += 'mpi'
  install_env += mpi_env + {
    'BMC_MPIEXEC': mpiexec.full_path(),
    'BMC_MPI_PACKAGE': get_option('mpi_package'),
  }
endif

test('install', science_python,
  args: ['-B', files('install.py'), meson.project_version(), install_parts],
  suite: 'install', priority: 1, kwargs: script_options + {'env': install_env})
