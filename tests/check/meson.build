verdicts = files('verdicts.c')
by_hand = verdicts + files('by_hand.c')

check_tests += [
  {'name': 'planted-routes', 'sources': files('planted_routes.c') + by_hand, 'suite': 'checker'},
]
