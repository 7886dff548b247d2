"""Holds the programs of examples/recipes against the exact results for hard rods."""

import math
import sys
from pathlib import Path

import numpy as np
from tap import read_means, run, run_tests

MIXTURE, WALLS, FLAT_HISTOGRAM = (Path(path).resolve() for path in sys.argv[1:])


def results_of(*command):
    return read_means(run(*command))


def expect(results, name, exact, largest_error):
    mean, error = results[name]
    print(f"# {name}: {mean} +- {error}, exact {exact:.5f}")
    assert 0 < error < largest_error, "the error is too large for a test"
    assert abs(mean - exact) < 4.5 * error


def test_mixture():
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

    results = results_of(MIXTURE)
    for name, exact in zip(["A", "B", "C", "AB", "BC"], [*rods * top**2, pairs[0, 1], pairs[1, 2]]):
        expect(results, name, exact, 0.02 * exact)


def test_walls():
    """A rod cuts the slit into two independent ones."""
    slit, activity, width = 5, 3, 0.25

    def partition(room):
        return 1 + sum((activity * max(room - n + 1, 0))**n / math.factorial(n)
                       for n in range(1, slit + 1))

    def density(x):
        return activity * partition(x - 1) * partition(slit - x - 1) / partition(slit)

    profile = [np.mean([density(width * (k + (i + 0.5) / 100)) for i in range(100)])
               for k in range(20)]
    results = results_of(WALLS)
    expect(results, "N", width * sum(profile), 0.005)
    for k, exact in enumerate(profile):
        expect(results, f"density {k}", exact, 0.02 * exact)


def test_flat_histogram():
    """N rods on a ring of length L weigh z^N L (L - N)^(N - 1) / N!."""
    whole, split = Path("whole"), Path("split")
    results = results_of(FLAT_HISTOGRAM, whole, "40")
    for blocks in ["3", "7", "5"]:  # In learning, at its end, and after it.
        assert not results_of(FLAT_HISTOGRAM, split, blocks)
    assert results_of(FLAT_HISTOGRAM, split, "25") == results
    assert split.read_bytes() == whole.read_bytes()

    exact = [math.log(0.2**n * 20 * (20 - n)**(n - 1) / math.factorial(n)) for n in range(15)]
    shift = np.mean([results[f"ln weight {n}"][0] - value for n, value in enumerate(exact)])
    for n, value in enumerate(exact):
        expect(results, f"ln weight {n}", value + shift, 0.07)


run_tests(globals())
