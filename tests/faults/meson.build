check_tests += {'name': 'balance', 'sources': files('balance.c'), 'suite': 'faults'}
check_tests += {'name': 'state', 'sources': files('state.c'), 'suite': 'faults', 'kernels': true}
check_tests += {'name': 'geometry', 'sources': files('geometry.c'), 'suite': 'faults', 'kernels': true}
check_tests += {'name': 'tuning', 'sources': files('tuning.c'), 'suite': 'faults'}
check_tests += {'name': 'counters', 'sources': files('counters.c'), 'suite': 'faults'}
check_tests += {'name': 'restart', 'sources': files('restart.c'), 'suite': 'faults', 'kernels': true}
check_tests += {
  'name': 'allocation',
  'sources': files('allocation.c', 'allocation_scenarios.c'),
  'suite': 'faults',
  'link_args': '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=free',
}
