#!/usr/bin/env bash
# Checks the format, lints and types of the given files, or of all that git tracks.
set -euo pipefail
cd "$(dirname "$0")/.."

files=("$@")
(($#)) || mapfile -t files < <(git ls-files)

# Runs a command on those of the files whose names match a pattern.
on_files() {
    local pattern=$1
    shift
    printf '%s\n' "${files[@]}" | { grep -E "$pattern" || true; } | xargs -r -d '\n' "$@"
}

read -r -a outside <<<"$(pkg-config --cflags-only-I openblas mpich | sed 's/-I/-isystem/g')"
flags=(-Iinclude -Ilibbmc -Itests -D_DEFAULT_SOURCE '-DBMC_VERSION="0"' "${outside[@]}")
for folder in companions/*/include; do
    flags+=("-I$folder")
done

tidy() {
    local pattern=$1 standard=$2
    on_files "$pattern" -P "$(nproc)" -I{} clang-tidy --quiet {} -- "$standard" "${flags[@]}" 2>&1 |
        { grep -vE '^[0-9]+ warnings? generated' || true; }
}

status=0
on_files '\.(c|h|cpp)$' clang-format --dry-run --Werror || status=1
tidy '\.c$' -std=c11 || status=1
tidy '\.cpp$' -std=c++17 || status=1
on_files '(\.sh|^dev|^\.ci/run)$' shellcheck || status=1
on_files '\.py$' /usr/bin/python3 -m flake8 || status=1
on_files '^(tools|examples|bindings|docs)/.*\.py$' /usr/bin/python3 -m mypy --disallow-untyped-defs \
    --check-untyped-defs --ignore-missing-imports --no-error-summary || status=1
exit "$status"
