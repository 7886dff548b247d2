foreach header, package : {'Random123/philox.h': 'librandom123-dev', 'xxhash.h': 'libxxhash-dev'}
  assert(cc.has_header(header), f'@header@ is missing: on Debian, install @package@')
endforeach

# Compiled as one unit, so that a trial's many small calls are inlined. Their static names must
# differ. A pair's r² has to come out the same in every kernel, so multiply-adds are not fused.
hot_sources = []
# Vector arithmetic that may fuse multiply-adds.
vector_sources = []
# Everything else.
sources = []

foreach folder : ['core', 'store', 'action', 'region', 'move', 'stats', 'sampler', 'io', 'check', 'models']
  subdir(folder)
endforeach

private_include = include_directories('.')
library_options = {
  'include_directories': [public_include, private_include],
  'dependencies': [math_dep, threads_dep],
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
}
library_args = strict_args + ['-DBMC_VERSION="@0@"'.format(meson.project_version())]
# A function that is merged with its twin loses the debug information that abidiff needs.
library_args += cc.get_supported_arguments(
  '-fno-semantic-interposition', '-fno-math-errno', '-fno-ipa-icf')
# Paired loads of coordinates that were just stored one by one would stall.
scalar_args = cc.get_supported_arguments('-ffp-contract=off', '-fno-tree-slp-vectorize')

library_units = [
  static_library('bmc-hot', hot_sources,
    c_args: library_args + scalar_args,
    override_options: ['unity=on', 'unity_size=1000'],
    kwargs: library_options),
  static_library('bmc-vector', vector_sources,
    c_args: library_args + ['-ffp-contract=fast'],
    kwargs: library_options),
]

version_script = meson.current_source_dir() / 'bmc.map'
bmc_libraries = both_libraries('bmc', sources,
  c_args: library_args + scalar_args,
  link_whole: library_units,
  link_args: ['-Wl,--version-script=' + version_script],
  link_depends: version_script,
  version: meson.project_version(),
  install: true,
  kwargs: library_options)

bmc_static_dep = declare_dependency(link_with: bmc_libraries.get_static_lib(),
  include_directories: public_include, dependencies: [math_dep, threads_dep])
bmc_shared_dep = declare_dependency(link_with: bmc_libraries.get_shared_lib(),
  include_directories: public_include, dependencies: math_dep)
bmc_dep = get_option('default_library') == 'static' ? bmc_static_dep : bmc_shared_dep
meson.override_dependency('bmc', bmc_dep)

pkgconfig.generate(bmc_libraries,
  name: 'bmc', description: 'Biased grand-canonical Monte Carlo of strongly associating fluids')
