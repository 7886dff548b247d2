subdir('toy')
