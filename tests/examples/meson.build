test('tutorial', python,
  args: [files('tutorial.py'), tutorials], suite: 'examples', protocol: 'tap', timeout: 300)
test('recipes', python,
  args: [files('recipes.py'), recipes], suite: 'examples', timeout: 300)
