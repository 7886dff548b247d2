check_tests += {'name': 'sampler', 'sources': files('sampler.c'), 'kernels': true}
check_tests += {'name': 'callbacks', 'sources': files('callbacks.c')}
check_tests += {'name': 'guards', 'sources': files('guards.c')}
check_tests += {'name': 'outlines', 'sources': files('outlines.c')}
