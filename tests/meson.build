# Each folder adds to `check_tests`. An entry becomes one program, which defines test_cases():
#   name       the program's name
#   sources    its files
#   suite      'unit' unless given; 'unit' and 'faults' also run under the sanitizers
#   kernels    true to run it again with the portable kernels
#   dependencies, link_args, depends, env   as in Meson
check_tests = []

# Debian's modules are those of this Python, which need not be the first on the PATH.
python = find_program('/usr/bin/python3', 'python3')

# Unless the tests are asked for, those that need these modules are left out where they are missing.
science_python = import('python').find_installation(python.full_path(),
  modules: ['cffi', 'matplotlib', 'numpy'], required: get_option('tests'), disabler: true)

# For the scripts that use support/tap.py.
script_options = {
  'env': {'PYTHONPATH': meson.current_source_dir() / 'support', 'OPENBLAS_NUM_THREADS': '1'},
  'protocol': 'tap',
  'timeout': 900,
}

test_include = include_directories('.')
support_sources = files(
  'support/catalogue.c', 'support/churn.c', 'support/compare.c', 'support/fixture.c',
  'support/regions.c', 'support/rig.c', 'support/rods.c', 'support/snapshot.c', 'support/support.c')
support_dep = declare_dependency(
  link_with: static_library('support', support_sources, dependencies: [check_dep, bmc_static_dep]),
  include_directories: [test_include, private_include],
  dependencies: [check_dep, bmc_static_dep])

foreach folder : [
  'core', 'store', 'action', 'region', 'move', 'stats', 'sampler', 'io', 'check', 'models',
  'chains', 'mpi', 'quark', 'toy', 'exact', 'faults', 'fuzz', 'hosts', 'examples',
  'install', 'abi', 'bench',
]
  subdir(folder)
endforeach

foreach entry : check_tests
  program = executable('test-' + entry['name'], entry['sources'],
    dependencies: [support_dep, entry.get('dependencies', [])],
    link_args: entry.get('link_args', []))
  variants = {'': {}}
  if entry.get('kernels', false)
    variants += {'-portable': {'BMC_KERNEL': 'portable'}}
  endif
  foreach ending, variables : variants
    test(entry['name'] + ending, program,
      suite: entry.get('suite', 'unit'),
      protocol: 'tap',
      env: entry.get('env', {}) + variables,
      depends: entry.get('depends', []),
      timeout: 900)
  endforeach
endforeach
