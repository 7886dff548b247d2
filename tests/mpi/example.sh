#!/usr/bin/env bash
# The scan prints the same table on 1 rank as when it is split between 2 and 3.
# Usage: example.sh MPIEXEC SCAN
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

whole=$("$1" -n 1 "$2" 2e5)
"$1" -n 2 "$2" 7e4 "$folder/scan" >/dev/null
split=$("$1" -n 3 "$2" 2e5 "$folder/scan")
echo "$split"
[[ $split == "${whole/on 1 rank/on 3 ranks}" && $split == *'t = 500: N = 19'* ]]

# It has resumed, and not started afresh.
[[ $("$1" -n 1 "$2" 1 "$folder/scan") == "$whole" ]]
