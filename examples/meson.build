subdir('toy')
subdir('instantons')
subdir('statistics')
