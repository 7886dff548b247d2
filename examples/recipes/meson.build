recipes = []
foreach name : ['mixture', 'walls', 'flat_histogram']
  recipes += executable(name, name + '.c', c_args: strict_args, dependencies: bmc_dep)
endforeach
