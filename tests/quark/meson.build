if not quark_found
  subdir_done()
endif

one_thread = {'OPENBLAS_NUM_THREADS': '1'}
gas_dep = declare_dependency(
  link_with: static_library('gas', 'gas.c', dependencies: [support_dep, bmc_quark_static_dep]),
  dependencies: bmc_quark_static_dep)

foreach name, settings : {
  'changes': {'kernels': true},
  'interface': {},
  'persist': {},
  'checkpoint': {},
  'memory': {'suite': 'faults', 'link_args': '-Wl,--wrap=aligned_alloc'},
  'drift': {'suite': 'exact'},
  'exact': {'suite': 'exact'},
}
  check_tests += settings + {
    'name': 'quark-' + name, 'sources': files(name + '.c'), 'dependencies': gas_dep, 'env': one_thread,
  }
endforeach

test('quark-example', python,
  args: [files('example.py'), instantons], env: one_thread, suite: 'exact', timeout: 900)
