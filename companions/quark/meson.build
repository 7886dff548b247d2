quark_deps = [
  dependency('lapacke', required: get_option('quark')),
  dependency('lapack', required: get_option('quark')),
]
quark_found = quark_deps[0].found() and quark_deps[1].found()
if not quark_found
  subdir_done()
endif
quark_deps += math_dep

quark_include = include_directories('include')
install_headers('include/bmc/quark.h', subdir: 'bmc')

# Not both_libraries(), which would tie the static library to the shared core.
quark_static = static_library('bmc-quark',
  'common.c', 'inverse.c', 'kernels.c', 'persist.c', 'quark.c', 'spectrum.c', 'table.c', 'term.c',
  c_args: library_args + ['-ffp-contract=fast'],
  include_directories: [quark_include, public_include, private_include],
  dependencies: quark_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: true)
quark_version_script = meson.current_source_dir() / 'bmc-quark.map'
quark_shared = shared_library('bmc-quark',
  objects: quark_static.extract_all_objects(recursive: false),
  dependencies: quark_deps,
  link_with: bmc_libraries.get_shared_lib(),
  link_args: ['-Wl,--version-script=' + quark_version_script],
  link_depends: quark_version_script,
  version: meson.project_version(),
  install_rpath: '$ORIGIN',
  install: true)

bmc_quark_static_dep = declare_dependency(link_with: quark_static,
  include_directories: quark_include, dependencies: [bmc_static_dep, quark_deps])
bmc_quark_shared_dep = declare_dependency(link_with: quark_shared,
  include_directories: quark_include, dependencies: bmc_shared_dep)
bmc_quark_dep = get_option('default_library') == 'static' ? bmc_quark_static_dep : bmc_quark_shared_dep
meson.override_dependency('bmc-quark', bmc_quark_dep)

pkgconfig.generate(quark_shared,
  name: 'bmc-quark', description: 'The quark determinant of instanton liquids, as a term for libbmc',
  requires: bmc_libraries, libraries_private: quark_deps)
