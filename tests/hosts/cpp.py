"""Runs the C++ host, whose program is the argument."""
import math
import sys
from pathlib import Path
from unittest import SkipTest

from tap import expect_mean, run, run_tests

PROGRAMS = [Path(path).resolve() for path in sys.argv[1:]]


def gravity(*arguments, **options):
    if not PROGRAMS:
        raise SkipTest("this build has no C++")
    return run(PROGRAMS[0], *arguments, **options)


def test_the_gas_follows_the_barometric_law():
    expect_mean(gravity(0.5), "N", 5 * (1 - math.exp(-5)) / 0.5, 0.06)


def test_a_failure_on_a_thread_arrives_as_an_exception():
    assert "field 'gravity'" in gravity("nan", fails=True)


run_tests(globals())
