check_tests += [
  {'name': 'chains', 'sources': files('sets.c')},
  {'name': 'threads', 'sources': files('threads.c'), 'link_args': '-Wl,--wrap=pthread_create'},
  {
    'name': 'chains-checkpoint',
    'sources': files('checkpoint.c'),
    'env': {'BMC_CHAINS_FIXTURE': meson.current_source_dir() / 'version-1.checkpoint'},
  },
  {'name': 'r-hat', 'sources': files('r_hat.c'), 'suite': 'exact'},
]
