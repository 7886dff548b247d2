foreach name, programs : {'tutorial': tutorials, 'recipes': recipes}
  test(name, python,
    args: ['-B', files(name + '.py'), programs], suite: 'examples', kwargs: script_options)
endforeach
