threads_example = executable('threads', 'threads.c', dependencies: bmc_dep)
