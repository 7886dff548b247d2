sources += files('estimate.c', 'gamma.c', 'series.c', 'series_persist.c')
