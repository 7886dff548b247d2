sources += files('estimate.c', 'gamma.c', 'history.c', 'series.c', 'series_persist.c')
