foreach name : ['series', 'estimates', 'pooling', 'history']
  check_tests += {'name': name, 'sources': files(name + '.c', 'signals.c'), 'kernels': name == 'series'}
endforeach
foreach name : ['histogram', 'structure']
  check_tests += {'name': name, 'sources': files(name + '.c', 'bins.c', 'signals.c')}
endforeach
check_tests += {
  'name': 'histogram-sampled', 'sources': files('sampled.c', 'bins.c', 'signals.c'), 'suite': 'exact'}
check_tests += {
  'name': 'stats-memory', 'sources': files('memory.c', 'bins.c', 'signals.c'), 'suite': 'faults',
  'link_args': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc']}
check_tests += {'name': 'tau', 'sources': files('tau.c', 'signals.c'), 'suite': 'exact'}
check_tests += {'name': 'series-long', 'sources': files('long.c', 'signals.c'), 'suite': 'exact'}
check_tests += {'name': 'toy-coverage', 'sources': files('coverage.c'), 'suite': 'exact'}

test('emcee', python,
  args: [files('against_emcee.py'), bmc_libraries.get_shared_lib()],
  env: {'OPENBLAS_NUM_THREADS': '1'},
  suite: 'exact',
  protocol: 'tap',
  timeout: 300)
