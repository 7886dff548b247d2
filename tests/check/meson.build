verdicts = files('verdicts.c')
by_hand = verdicts + files('by_hand.c')

check_tests += [
  {'name': 'check', 'sources': files('interface.c') + verdicts},
  {'name': 'planted-routes', 'sources': files('planted_routes.c') + by_hand, 'suite': 'checker'},
  {'name': 'planted-parts', 'sources': files('planted_parts.c') + verdicts, 'suite': 'checker'},
  {'name': 'false-alarms', 'sources': files('false_alarms.c') + by_hand, 'suite': 'checker'},
  {'name': 'built-ins-checked', 'sources': files('built_in.c') + verdicts, 'suite': 'checker'},
  {'name': 'patchy', 'sources': files('patchy.c'), 'suite': 'exact', 'dependencies': patchy_model_dep},
]

foreach name, program : move_examples
  test('example-' + name, program, suite: 'checker', timeout: 300)
endforeach
test('example-patchy-check', patchy, args: 'check', suite: 'checker', timeout: 300)
test('example-patchy-run', patchy, args: '1e5', suite: 'checker', timeout: 300)
