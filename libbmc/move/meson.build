hot_sources += files('compose.c', 'internal_shift.c', 'picks.c', 'places.c')
sources += files('acceptance.c', 'moves.c', 'plan.c', 'registry.c')
