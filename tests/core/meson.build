check_tests += {'name': 'rng', 'sources': files('rng.c'), 'kernels': true}
check_tests += {'name': 'conventions', 'sources': files('conventions.c')}
