if quark_found
  instantons = executable('instantons', 'instantons.c', dependencies: bmc_quark_dep)
endif
