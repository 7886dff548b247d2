sources += files(
  'distributions.c', 'estimate.c', 'gamma.c', 'histogram.c', 'histogram_estimate.c',
  'histogram_persist.c', 'history.c', 'pair_correlation.c', 'series.c', 'series_persist.c')
