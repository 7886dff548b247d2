check_tests += [
  {'name': 'xyz-write', 'sources': files('xyz_write.c')},
  {'name': 'xyz-read', 'sources': files('xyz_read.c')},
  {'name': 'writer', 'sources': files('writer.c')},
  {'name': 'checkpoint-calls', 'sources': files('checkpoint_calls.c')},
  {
    'name': 'checkpoint',
    'sources': files('checkpoint.c'),
    'env': {'BMC_TESTS': meson.current_source_dir() / '..'},
    'kernels': true,
  },
  {
    'name': 'nist',
    'sources': files('nist.c'),
    'suite': 'exact',
    'kernels': true,
    'env': {'BMC_DEFAULT_TEST_DATA': meson.project_source_root() / '..' / 'shared' / 'data'},
  },
]

run_target('write-checkpoints', command: [
  executable('checkpoint-writer', 'checkpoint_writer.c', dependencies: bmc_static_dep),
  meson.current_source_dir() / '..',
])

localedef = find_program('localedef', required: get_option('tests'))
if localedef.found() and import('fs').exists('/usr/share/i18n/locales/de_DE')
  check_tests += {
    'name': 'locale',
    'sources': files('locale.c'),
    'suite': 'faults',
    'env': {'LOCPATH': meson.current_build_dir()},
    'depends': custom_target('de_DE', output: 'de_DE',
      command: [localedef, '-i', 'de_DE', '-f', 'ISO-8859-1', '@OUTPUT@']),
  }
else
  assert(not get_option('tests').enabled(), 'de_DE is missing: on Debian, install locales')
endif

ase_python = import('python').find_installation('/usr/bin/python3', modules: ['ase'],
  required: get_option('tests'))
if ase_python.found()
  test('ase', ase_python,
    args: ['-B', files('with_ase.py'), bmc_libraries.get_shared_lib()],
    suite: 'hosts',
    kwargs: script_options + {'env': script_options['env'] + {'PYTHONUTF8': '1'}})
endif
