check_tests += {'name': 'priors', 'sources': files('priors.c')}
check_tests += {'name': 'store', 'sources': files('store.c')}
check_tests += {'name': 'trial', 'sources': files('trial.c')}
