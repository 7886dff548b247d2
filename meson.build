project('bmc', 'c',
  version: '1.0.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'optimization=3', 'debug=true'])

cc = meson.get_compiler('c')
pkgconfig = import('pkgconfig')
math_dep = cc.find_library('m', required: false)
threads_dep = dependency('threads')
public_include = include_directories('include')

add_project_arguments('-D_DEFAULT_SOURCE', language: 'c')
strict_args = cc.get_supported_arguments(
  '-Wpedantic', '-Wshadow', '-Wconversion', '-Wno-sign-conversion', '-Wstrict-prototypes',
  '-Wmissing-prototypes', '-Wformat=2', '-Wundef', '-Wvla', '-Wwrite-strings')

install_subdir('include/bmc', install_dir: get_option('includedir'))

subdir('libbmc')
subdir('companions')
subdir('bindings')
if not meson.is_subproject()
  subdir('examples')
  check_dep = dependency('check', required: get_option('tests'))
  if check_dep.found()
    subdir('tests')
  endif
endif
