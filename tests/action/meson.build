check_tests += {'name': 'points', 'sources': files('points.c')}
check_tests += {'name': 'tabulated', 'sources': files('tabulated.c'), 'kernels': true}
