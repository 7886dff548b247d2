# A target is NAME.c, with its seeds in NAME-corpus/. tools/fuzz.sh fuzzes it; this replays it.
foreach name : ['checkpoint', 'xyz']
  check_tests += {
    'name': 'replay-' + name,
    'sources': files(name + '.c', 'replay.c'),
    'env': {'FUZZ_CORPUS': meson.current_source_dir() / name + '-corpus'},
  }
endforeach
