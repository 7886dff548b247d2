if not mpi_found
  subdir_done()
endif

# Debian can have both MPIs installed, and each needs its own launcher.
is_open_mpi = cc.get_define('OPEN_MPI', prefix: '#include <mpi.h>', dependencies: mpi_dep) != ''
mpiexec = find_program(is_open_mpi ? 'mpiexec.openmpi' : 'mpiexec.mpich', 'mpiexec',
  required: get_option('mpi'))
if not mpiexec.found()
  subdir_done()
endif

# All ranks are forked on this machine, and talk through shared memory or loopback.
mpi_env = {
  'UCX_TLS': 'self,sm',
  'HYDRA_LAUNCHER': 'fork',
  'HYDRA_IFACE': 'lo',
  'HYDRA_RMK': 'user',
  'MPIEXEC_TIMEOUT': '120',
  'OMPI_MCA_plm': 'isolated',
  'OMPI_MCA_pml': 'ob1',
  'OMPI_MCA_btl': 'self,vader',
  'OMPI_MCA_btl_vader_single_copy_mechanism': 'none',
  'OMPI_MCA_oob_tcp_if_include': 'lo',
  'OMPI_MCA_rmaps_base_oversubscribe': '1',
  'OMPI_MCA_hwloc_base_binding_policy': 'none',
  # Containers build as root.
  'OMPI_ALLOW_RUN_AS_ROOT': '1',
  'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM': '1',
}

mpi_test = executable('test-mpi', 'ranks.c',
  include_directories: test_include,
  dependencies: bmc_mpi_static_dep,
  link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc')
foreach ranks : ['2', '3']
  test('mpi-' + ranks, mpiexec, args: ['-n', ranks, mpi_test],
    env: mpi_env, suite: 'mpi', protocol: 'tap', timeout: 150)
endforeach
test('mpi-example', find_program('example.sh'), args: [mpiexec.full_path(), mpi_scan],
  env: mpi_env, suite: 'mpi', timeout: 150)
