check_tests += {'name': 'toy-potentials', 'sources': files('potentials.c'), 'kernels': true}
check_tests += {'name': 'toy-setup', 'sources': files('setup.c')}
check_tests += {'name': 'toy-cutoff', 'sources': files('cutoff.c'), 'suite': 'exact'}
