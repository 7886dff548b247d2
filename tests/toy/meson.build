foreach name, suite : {
  'options': 'unit', 'output': 'unit', 'checkpoints': 'faults', 'physics': 'exact',
}
  test('bmc-toy-' + name, python,
    args: ['-B', files(name + '.py'), bmc_toy],
    env: {'PYTHONPATH': meson.project_source_root() / 'tests/support'},
    suite: suite,
    protocol: 'tap',
    timeout: 900)
endforeach
