sources += files(
  'checkpoint.c', 'checkpoint_caches.c', 'checkpoint_callers.c', 'checkpoint_chain.c',
  'checkpoint_particles.c', 'checkpoint_system.c', 'parameters.c', 'sections.c',
  'file.c', 'journal.c', 'lines.c', 'text.c', 'writer.c',
  'xyz_frame.c', 'xyz_header.c', 'xyz_names.c', 'xyz_read.c', 'xyz_write.c')
sources += files('bundle.c', 'checkpoint_set.c')
