hot_sources += files('view.c')
sources += files('bonds.c', 'boltzmann.c', 'general_shell.c', 'profile.c', 'region.c', 'shell.c')
