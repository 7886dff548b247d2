# Meson's 'mpi' finds Open MPI and Intel MPI. It can also find a compiler wrapper with no headers.
mpi_found = false
mpi_names = get_option('mpi_package') == '' ? ['mpi', 'mpich'] : [get_option('mpi_package')]
foreach name : get_option('mpi').disabled() ? [] : mpi_names
  mpi_dep = dependency(name, required: false, include_type: 'system')
  if mpi_dep.found() and cc.has_function('MPI_Comm_idup', prefix: '#include <mpi.h>', dependencies: mpi_dep)
    mpi_found = true
    break
  endif
endforeach
if not mpi_found
  assert(not get_option('mpi').enabled(),
    'MPI 3 is missing: on Debian, install libmpich-dev or libopenmpi-dev')
  subdir_done()
endif

mpi_include = include_directories('include')
install_headers('include/bmc/mpi.h', subdir: 'bmc')

# Not both_libraries(), which would tie the static library to the shared core.
mpi_static = static_library('bmc-mpi', 'checkpoint.c', 'pool.c', 'run.c', 'spread.c', 'team.c',
  c_args: library_args,
  include_directories: [mpi_include, public_include, private_include],
  dependencies: mpi_dep,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: true)

# The shared core hides these, so the shared companion has a copy. It must not answer for the
# version of the core, which the companion checks.
core_root = meson.project_source_root() / 'libbmc'
mpi_borrowed = static_library('bmc-mpi-borrowed',
  core_root / 'core/archive.c', core_root / 'core/base.c', core_root / 'core/error.c',
  core_root / 'io/bundle.c', core_root / 'io/file.c', core_root / 'io/sections.c',
  core_root / 'sampler/ensemble.c',
  c_args: library_args + ['-Dbmc_version=bmci_mpi_version'],
  kwargs: library_options)

mpi_version_script = meson.current_source_dir() / 'bmc-mpi.map'
mpi_shared = shared_library('bmc-mpi',
  objects: [
    mpi_static.extract_all_objects(recursive: false),
    mpi_borrowed.extract_all_objects(recursive: false),
  ],
  dependencies: [mpi_dep, math_dep],
  link_with: bmc_libraries.get_shared_lib(),
  link_args: ['-Wl,--version-script=' + mpi_version_script],
  link_depends: mpi_version_script,
  version: meson.project_version(),
  install_rpath: '$ORIGIN',
  install: true)

bmc_mpi_static_dep = declare_dependency(link_with: mpi_static,
  include_directories: mpi_include, dependencies: [bmc_static_dep, mpi_dep])
bmc_mpi_shared_dep = declare_dependency(link_with: mpi_shared,
  include_directories: mpi_include, dependencies: [bmc_shared_dep, mpi_dep])
bmc_mpi_dep = get_option('default_library') == 'static' ? bmc_mpi_static_dep : bmc_mpi_shared_dep
meson.override_dependency('bmc-mpi', bmc_mpi_dep)

# The header includes mpi.h, so MPI is a public requirement.
pkgconfig.generate(mpi_shared,
  name: 'bmc-mpi', description: 'Chains of libbmc spread across the ranks of an MPI communicator',
  requires: bmc_libraries, libraries: mpi_dep)
