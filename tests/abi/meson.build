check_tests += {'name': 'older-caller', 'sources': files('older_caller.c'), 'suite': ['abi', 'unit']}

test('layers', python, args: files('layers.py'), suite: 'abi', protocol: 'tap')

if find_program('abidiff', required: get_option('tests')).found() and get_option('debug')
  shared = [bmc_libraries.get_shared_lib()]
  if quark_found
    shared += quark_shared
  endif
  if mpi_found
    shared += mpi_shared
  endif
  test('abi', science_python, args: ['-B', files('gate.py'), bmc_libraries.get_static_lib(), shared],
    suite: 'abi', protocol: 'tap', timeout: 300)
endif
