
openblas_dep = dependency('openblas', required: false)
if quark_found and openblas_dep.found()
  executable('bench-quark', 'quark.c', dependencies: [bmc_quark_static_dep, openblas_dep])
endif
executable('bench-worker', 'floor.c', 'scalar_toy.c', 'worker.c', 'workloads.c',
  dependencies: [patchy_model_dep, bmc_static_dep])
