test('tutorial', find_program('/usr/bin/python3', 'python3'),
  args: [files('tutorial.py'), tutorials], suite: 'examples', protocol: 'tap', timeout: 300)
