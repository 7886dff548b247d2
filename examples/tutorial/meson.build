tutorials = []
foreach name : [
  '1_ideal_gas', '2_toy_model', '3_unbiased_fails', '4_from_parts', '5_own_potential',
  '6_own_region', '7_own_move', '8_many_body',
]
  tutorials += executable(name, name + '.c', c_args: strict_args, dependencies: bmc_dep)
endforeach
