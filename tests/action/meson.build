check_tests += {'name': 'points', 'sources': files('points.c')}
check_tests += {'name': 'tabulated', 'sources': files('tabulated.c'), 'kernels': true}
check_tests += {'name': 'potential', 'sources': files('potential.c'), 'kernels': true}
check_tests += {'name': 'action', 'sources': files('action.c')}
check_tests += {'name': 'action-all-pairs', 'sources': files('all_pairs.c'), 'kernels': true}
