if mpi_found
  mpi_scan = executable('scan', 'scan.c', dependencies: bmc_mpi_dep)
endif
