hot_sources += files('pairs.c')
vector_sources += files('classic.c', 'table_kernels.c')
sources += files('action.c', 'cut.c', 'field.c', 'points.c', 'potential.c', 'sum.c', 'tabulated.c', 'terms.c')
