# The model alone, for tests and benchmarks. They choose the library to link.
patchy_model_dep = declare_dependency(
  link_with: static_library('patchy-model', 'model.c',
    c_args: strict_args + cc.get_supported_arguments('-fno-math-errno'),
    include_directories: public_include),
  include_directories: include_directories('.'))

patchy = executable('patchy', 'main.c', c_args: strict_args, dependencies: [patchy_model_dep, bmc_dep])
