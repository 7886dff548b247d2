"""Runs bmc-toy, whose path is the script's argument."""
import json
import os
import subprocess
import sys
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv[1])
SHORT = ("--warmup", 1000, "--trials", 2000)


def command(*arguments):
    return [PROGRAM, *(a if isinstance(a, bytes) else str(a) for a in arguments)]


def toy(*arguments, status=0, **options):
    """Runs the program, and checks its exit status."""
    done = subprocess.run(command(*arguments), capture_output=True, text=True, timeout=300,
                          errors="replace", **options)
    assert done.returncode == status, f"{arguments} gave {done.returncode}: {done.stderr}"
    return done


def parse(text):
    """Strict JSON: Python alone would also take NaN and Infinity."""
    def refuse(word):
        raise ValueError(f"{word} is not JSON")
    return json.loads(text, parse_constant=refuse)


def results(*arguments):
    return parse(toy(*arguments, "--json").stdout)


def contents():
    """The bytes of every file in the test's folder."""
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refused(arguments, *words):
    """The program ends with status 2 and a message with `words`, and touches no file."""
    before = contents()
    done = toy(*arguments, status=2)
    assert not done.stdout and all(word in done.stderr for word in words), (arguments, done.stderr)
    assert contents() == before, arguments


def agrees(estimate, expected, max_error):
    return (estimate["reliable"] and estimate["error"] <= max_error
            and abs(estimate["mean"] - expected) <= 4 * estimate["error"])
