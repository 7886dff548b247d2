check_tests += {'name': 'ratios', 'sources': files('ratios.c'), 'suite': 'exact'}
check_tests += {'name': 'ideal-gas', 'sources': files('ideal_gas.c'), 'suite': 'exact'}
check_tests += {'name': 'sticky-rods', 'sources': files('sticky_rods.c'), 'suite': 'exact'}
check_tests += {'name': 'few-particles', 'sources': files('few_particles.c'), 'suite': 'exact'}
check_tests += {'name': 'lennard-jones', 'sources': files('lennard_jones.c'), 'suite': 'exact', 'kernels': true}
check_tests += {'name': 'hosted-rods', 'sources': files('host.c'), 'suite': 'exact'}
check_tests += {'name': 'table1', 'sources': files('table1.c'), 'suite': 'exact', 'kernels': true}
check_tests += {'name': 'table2', 'sources': files('table2.c'), 'suite': 'exact'}
