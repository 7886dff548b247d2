foreach name, suite : {
  'options': 'unit', 'output': 'unit', 'checkpoints': 'faults', 'physics': 'exact',
}
  test('bmc-toy-' + name, find_program('/usr/bin/python3', 'python3'),
    args: ['-B', files(name + '.py'), bmc_toy],
    env: {'PYTHONPATH': meson.project_source_root() / 'tests/support'},
    suite: suite,
    protocol: 'tap',
    timeout: 900)
endforeach
