hot_sources += files('rng.c')
sources += files('archive.c', 'base.c', 'error.c', 'quadrature.c')
