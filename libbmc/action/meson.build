hot_sources += files('pairs.c')
vector_sources += files('classic.c')
sources += files('action.c', 'cut.c', 'field.c', 'potential.c', 'sum.c', 'terms.c')
