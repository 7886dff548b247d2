"""Runs the Fortran host and calls.f90, whose programs are the arguments."""
import os
import sys
from pathlib import Path
from unittest import SkipTest

import numpy as np
from tap import ROOT, expect_mean, need, run, run_tests

PROGRAMS = dict(zip(["host", "calls"], (Path(path).resolve() for path in sys.argv[1:])))


def program(name):
    if not PROGRAMS:
        raise SkipTest("this build has no Fortran")
    return PROGRAMS[name]


def determinant_gas(side, activity, mass):
    """The exact N and Q^2 in four dimensions. The Gaussian's Fourier coefficients factorise."""
    x, weights = np.polynomial.legendre.leggauss(200)
    x, momenta = x * side / 2, 2 * np.pi / side * np.arange(-16, 17)
    f = np.cos(np.outer(momenta, x)) @ (np.exp(-x**2 / 2) * weights) * side / 2
    w = (activity / mass * np.einsum("i,j,k,l", f, f, f, f))**2
    free = 2 * activity * side**4
    return free + 2 * np.sum(w / (1 + w)), free


def test_the_exact_solution_gives_a_known_value():
    known = determinant_gas(24, 1.5e-4, 0.05)
    assert np.allclose(known, (158.2684, 99.5328), rtol=0, atol=1e-4), known


def test_the_host_samples_the_determinant_gas():
    output = run(program("host"), 600_000, os.environ.get("BMC_TEST_SEED", 1))
    n, q2 = determinant_gas(10, 3e-4, 0.05)
    expect_mean(output, "N", n, 0.1)
    expect_mean(output, "Q2", q2, 0.15)


def test_the_host_refuses_bad_arguments():
    assert "usage" in run(program("host"), "many", fails=True)


def test_strings_errors_arrays_and_callbacks():
    run(program("calls"))


def test_a_callback_with_wrong_arguments_does_not_compile():
    need("gfortran")
    text = (ROOT / "tests/hosts/calls.f90").read_text()
    Path("wrong.f90").write_text(text.replace("c_int64_t), value :: count", "c_int64_t) :: count"))
    complaint = run("gfortran", "-fsyntax-only", ROOT / "bindings/fortran/bmc.f90", "wrong.f90",
                    fails=True)
    assert "mismatch" in complaint and "count" in complaint, complaint


run_tests(globals())
