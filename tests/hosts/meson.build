shared_libraries = [bmc_libraries.get_shared_lib()] + (quark_found ? [quark_shared] : [])
all_libraries = shared_libraries + (mpi_found ? [mpi_shared] : [])
foreach name, arguments : {
  'headers': [],
  'fortran_module': all_libraries,
  'fortran': fortran_found ? [fortran_host, executable('fortran-calls', 'calls.f90',
    fortran_args: callback_args, dependencies: bmc_fortran_dep)] : [],
  'cpp': cpp_found ? [cpp_host] : [],
  'python': shared_libraries,
  'snippet_checker': [],
}
  test('hosts-' + name.replace('_', '-'), science_python,
    args: ['-B', files(name + '.py'), arguments], suite: 'hosts', kwargs: script_options)
endforeach

test('snippets', python, args: ['-B', files('../../tools/check_snippets.py')], suite: 'hosts')
