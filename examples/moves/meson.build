move_examples = {}
foreach name : ['from_parts', 'by_hand']
  move_examples += {name: executable(name, name + '.c', 'fluid.c', c_args: strict_args, dependencies: bmc_dep)}
endforeach
