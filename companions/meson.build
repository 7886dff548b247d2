subdir('quark')
