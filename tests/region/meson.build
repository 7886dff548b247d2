check_tests += {'name': 'boltzmann', 'sources': files('boltzmann.c')}
check_tests += {'name': 'general-shell', 'sources': files('general_shell.c')}
check_tests += {'name': 'bonds', 'sources': files('bonds.c')}
check_tests += {'name': 'bonds-all-pairs', 'sources': files('all_pairs_bonds.c'), 'kernels': true}
