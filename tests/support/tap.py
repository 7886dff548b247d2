"""Runs a script's tests and reports them as TAP."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from unittest import SkipTest

ROOT = Path(__file__).resolve().parents[2]


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            raise SkipTest(f"{program} is not installed")


def run(*command, fails=False, cwd=None, **variables):
    """Runs a command with more environment variables. Gives its output, or its complaint."""
    command = [str(word) for word in command]
    done = subprocess.run(command, capture_output=True, text=True, cwd=cwd, check=False,
                          env=os.environ | {name: str(value) for name, value in variables.items()})
    assert (done.returncode > 0 if fails else done.returncode == 0), (
        f"{' '.join(command)} gave {done.returncode}:\n{done.stdout[-5000:]}\n{done.stderr}")
    return done.stdout + done.stderr if fails else done.stdout


def read_means(output):
    """The mean and the error on each line that starts `name = mean +- error`, by name."""
    return {name: (float(mean), float(error))
            for name, mean, error in re.findall(r"^(.+?) = (\S+) \+- ([^\s,]+)", output, re.M)}


def expect_mean(output, name, exact, max_error):
    """A line `name = mean +- error` agrees with `exact`, and is not marked as unreliable."""
    found = re.search(rf"^{name} += (\S+) \+- (\S+)$", output, re.M)
    assert found, output
    mean, error = map(float, found.groups())
    print(f"# {name} = {mean} +- {error}, exactly {exact:.4f}")
    assert 0 < error <= max_error and abs(mean - exact) <= 4 * error


def run_tests(namespace):
    """Runs each function named test_..., in an empty folder of its own."""
    tests = {name[5:]: test for name, test in namespace.items() if name.startswith("test_")}
    failed = not tests
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                test()
                print(f"ok {number} - {name}", flush=True)
            except SkipTest as reason:
                print(f"ok {number} - {name} # SKIP {reason}")
            except Exception:
                failed = True
                print(f"not ok {number} - {name}")
                traceback.print_exc()
            os.chdir(ROOT)
    sys.exit(failed)
