test('tutorial', find_program('/usr/bin/python3', 'python3'),
  args: [files('tutorial.py'), tutorials], suite: 'examples', protocol: 'tap', timeout: 300)
test('recipes', find_program('/usr/bin/python3', 'python3'),
  args: [files('recipes.py'), recipes], suite: 'examples', timeout: 300)
