hot_sources += files('boltzmann_draw.c', 'view.c')
sources += files('bonds.c', 'boltzmann.c', 'general_shell.c', 'profile.c', 'region.c', 'shell.c')
