test('example-structure', executable('structure', 'structure.c', dependencies: bmc_dep),
  suite: 'examples', timeout: 300)
