#!/usr/bin/env bash
# Fuzzes tests/fuzz/NAME.c with libFuzzer, under AddressSanitizer and UBSan. Needs clang.
# Usage: tools/fuzz.sh NAME [SECONDS [LIBFUZZER_OPTION...]]
# It starts from tests/fuzz/NAME-corpus, and keeps new inputs and any crash in build/fuzz/NAME/.
set -euo pipefail
cd "$(dirname "$0")/.."

name=${1:-} seconds=${2:-600}
target=tests/fuzz/$name
if [[ ! -d $target-corpus || ! $seconds =~ ^[0-9]+$ ]]; then
    names=$(basename -a -s -corpus tests/fuzz/*-corpus | xargs)
    echo "Usage: $0 NAME [SECONDS [LIBFUZZER_OPTION...]], where NAME is one of: $names" >&2
    exit 2
fi

readonly build=build/fuzz sanitizers=address,undefined
readonly work=$build/$name
[[ -f $build/build.ninja ]] ||
    CC=clang meson setup "$build" -Doptimization=1 -Db_sanitize=$sanitizers -Db_lundef=false \
        -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all' -Dauto_features=disabled
ninja -C "$build" libbmc/libbmc.a
mkdir -p "$work/corpus"
clang -g -O1 -fsanitize=fuzzer,$sanitizers -fno-sanitize-recover=all -Iinclude -Ilibbmc -Itests \
    "$target.c" "$build/libbmc/libbmc.a" -lm -o "$work/fuzz"

options=(-max_total_time="$seconds" -timeout=20 -malloc_limit_mb=256 -artifact_prefix="$work/")
[[ -f $target.dict ]] && options+=(-dict="$target.dict")
exec "$work/fuzz" "${options[@]}" "${@:3}" "$work/corpus" "$target-corpus"
