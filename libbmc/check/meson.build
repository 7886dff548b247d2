sources += files(
  'check.c', 'clumps.c', 'contrast.c', 'ledger.c', 'moves.c', 'potentials.c', 'priors.c',
  'reference.c', 'regions.c', 'report.c', 'routes.c', 'stage.c', 'states.c', 'terms.c', 'traits.c')
