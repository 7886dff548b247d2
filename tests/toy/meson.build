foreach name, suite : {
  'options': 'unit', 'output': 'unit', 'checkpoints': 'faults', 'physics': 'exact',
}
  test('bmc-toy-' + name, python,
    args: ['-B', files(name + '.py'), bmc_toy], suite: suite, kwargs: script_options)
endforeach
