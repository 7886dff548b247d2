if fortran_found
  # A callback has to declare the arguments that it has no use for.
  callback_args = meson.get_compiler('fortran').get_supported_arguments('-Wno-unused-dummy-argument')
  fortran_host = executable('liquid', 'liquid.f90',
    fortran_args: callback_args, dependencies: bmc_fortran_dep)
endif

cpp_found = add_languages('cpp', required: false, native: false)
if cpp_found
  cpp_host = executable('gravity', 'gravity.cpp',
    override_options: ['cpp_std=c++17'], dependencies: bmc_dep)
endif
