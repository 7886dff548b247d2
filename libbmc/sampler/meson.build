hot_sources += files('step.c')
sources += files('measure.c', 'run.c', 'sampler.c', 'start.c', 'tune.c', 'weights.c')
sources += files('histogram_observer.c')
sources += files('chains.c', 'chains_run.c', 'ensemble.c')
