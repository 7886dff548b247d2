sources += files(
  'toy.c', 'toy_cutoff.c', 'toy_moves.c', 'toy_options.c', 'toy_potentials.c', 'toy_theory.c')
vector_sources += files('toy_avx2.c', 'toy_portable.c')
