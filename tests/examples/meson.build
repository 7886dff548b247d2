foreach name, programs : {'tutorial': tutorials, 'recipes': recipes}
  test(name, science_python,
    args: ['-B', files(name + '.py'), programs], suite: 'examples', kwargs: script_options)
endforeach

test('paper', science_python, args: ['-B', files('paper.py'), meson.project_build_root()],
  depends: [bmc_toy, bmc_libraries.get_shared_lib()], suite: 'examples', kwargs: script_options)
