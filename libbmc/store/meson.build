hot_sources += files('grid.c', 'population.c', 'search.c', 'store.c', 'trial.c')
sources += files('edit.c', 'prior.c', 'priors.c', 'setup.c', 'sift.c')
