sources += files(
  'file.c', 'journal.c', 'lines.c', 'text.c', 'writer.c',
  'xyz_frame.c', 'xyz_header.c', 'xyz_names.c', 'xyz_read.c', 'xyz_write.c')
