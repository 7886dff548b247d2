subdir('toy')
subdir('instantons')
