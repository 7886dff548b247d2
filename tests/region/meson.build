check_tests += {'name': 'boltzmann', 'sources': files('boltzmann.c')}
check_tests += {'name': 'general-shell', 'sources': files('general_shell.c')}
