hot_sources += files('view.c')
sources += files('bonds.c', 'region.c', 'shell.c')
