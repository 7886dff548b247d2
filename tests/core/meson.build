check_tests += {'name': 'rng', 'sources': files('rng.c'), 'kernels': true}
