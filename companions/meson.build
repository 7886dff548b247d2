subdir('quark')
subdir('mpi')
