resume_example = executable('resume', 'resume.c', dependencies: bmc_dep)
test('example-resume', find_program('sh'),
  args: ['-ec', '''
    cd "$(mktemp -d)"
    trap 'rm -r "$PWD"' EXIT
    "$1" split 200000 >/dev/null
    "$1" split 400000 >split.txt
    "$1" whole 400000 >whole.txt
    grep 'largest N' whole.txt
    cmp split whole
    cmp split.txt whole.txt''', 'sh',
    resume_example.full_path()],
  depends: resume_example, suite: 'examples', timeout: 300)
