check_tests += {'name': 'priors', 'sources': files('priors.c')}
