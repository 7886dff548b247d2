check_tests += {'name': 'registry', 'sources': files('registry.c')}
check_tests += {'name': 'parts', 'sources': files('parts.c')}
