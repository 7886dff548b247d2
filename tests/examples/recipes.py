"""Holds the programs of examples/recipes against the exact results for hard rods."""

import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np


def run(*command):
    """Gives a program's results, as a mean and an error for each name."""
    text = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return {name: (float(mean), float(error))
            for name, mean, error in re.findall(r"^(.+) = (\S+) \+- (\S+)$", text, re.MULTILINE)}


def expect(results, name, exact, largest_error):
    mean, error = results[name]
    print(f"{name}: {mean} +- {error}, exact {exact:.5f}")
    assert 0 < error < largest_error, "the error is too large for a test"
    assert abs(mean - exact) < 4.5 * error


def check_mixture(program):
    """Only neighbours interact, so the pressure makes a transfer matrix's top eigenvalue 1."""
    roots = np.sqrt([0.03, 0.02, 0.05])
    ranges = np.array([[1, 1.1, 1], [1.1, 1, 1.3], [1, 1.3, 1]])
    depths = np.array([[0, 5, 0], [5, 0, 3], [0, 3, 0]])

    def bonded(p):
        return np.outer(roots, roots) * np.exp(depths) * (np.exp(-p) - np.exp(-p * ranges)) / p

    def transfer(p):
        return bonded(p) + np.outer(roots, roots) * np.exp(-p * ranges) / p

    low, high = 1e-3, 10
    while high - low > 1e-12:
        p = (low + high) / 2
        values, vectors = np.linalg.eigh(transfer(p))
        low, high = (p, high) if values[-1] > 1 else (low, p)
    top = vectors[:, -1]
    spacing = top @ (transfer(p - 1e-6) - transfer(p + 1e-6)) @ top / 2e-6
    rods = 100 / spacing
    pairs = 2 * rods * np.outer(top, top) * bonded(p)

    results = run(program)
    for name, exact in zip(["A", "B", "C", "AB", "BC"], [*rods * top**2, pairs[0, 1], pairs[1, 2]]):
        expect(results, name, exact, 0.02 * exact)


def check_walls(program):
    """A rod cuts the slit into two independent ones."""
    slit, activity, width = 5, 3, 0.25

    def partition(room):
        return 1 + sum((activity * max(room - n + 1, 0))**n / math.factorial(n)
                       for n in range(1, slit + 1))

    def density(x):
        return activity * partition(x - 1) * partition(slit - x - 1) / partition(slit)

    profile = [np.mean([density(width * (k + (i + 0.5) / 100)) for i in range(100)])
               for k in range(20)]
    results = run(program)
    expect(results, "N", width * sum(profile), 0.005)
    for k, exact in enumerate(profile):
        expect(results, f"density {k}", exact, 0.02 * exact)


def check_flat_histogram(program):
    """N rods on a ring of length L weigh z^N L (L - N)^(N - 1) / N!."""
    with tempfile.TemporaryDirectory() as folder:
        whole, split = Path(folder, "whole"), Path(folder, "split")
        results = run(program, whole, "40")
        for blocks in ["3", "7", "5"]:  # In learning, at its end, and after it.
            assert not run(program, split, blocks)
        assert run(program, split, "25") == results
        assert split.read_bytes() == whole.read_bytes()

    exact = [math.log(0.2**n * 20 * (20 - n)**(n - 1) / math.factorial(n)) for n in range(15)]
    shift = np.mean([results[f"ln weight {n}"][0] - value for n, value in enumerate(exact)])
    for n, value in enumerate(exact):
        expect(results, f"ln weight {n}", value + shift, 0.07)


if __name__ == "__main__":
    check_mixture(sys.argv[1])
    check_walls(sys.argv[2])
    check_flat_histogram(sys.argv[3])
