# Linked with the static library, so that it runs from any prefix.
bmc_toy = executable('bmc-toy',
  files(
    'checkpoint.c', 'files.c', 'histograms.c', 'json.c', 'main.c', 'messages.c', 'numbers.c',
    'options.c', 'progress.c', 'published.c', 'results.c', 'run.c', 'setup.c', 'table.c',
    'usage.c', 'warnings.c'),
  c_args: strict_args,
  dependencies: bmc_static_dep,
  install: true)
