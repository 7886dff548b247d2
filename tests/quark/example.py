"""Runs the four-dimensional example, and holds what it prints against what it claims."""
import math
import re
import subprocess
import sys
import unittest
from collections import namedtuple

Estimate = namedtuple("Estimate", "mean error")
Row = namedtuple("Row", "n pairs q2 condensate tau")

FREE_COUNT = 20
TIME_SIDE = 2
VOLUME = 40**3 * TIME_SIDE
MASSES = [0.3, 0.03, 0.01]


def run(*arguments):
    return subprocess.run([PROGRAM, *arguments], capture_output=True, text=True)


def read_rows(text):
    rows = {}
    for mass, moves, rest in re.findall(r"^ *([\d.]+) +(\w*biased) (.*)", text, re.MULTILINE):
        numbers = [float(word) for word in re.findall(r"[\d.]+|nan", rest)]
        estimates = [Estimate(*numbers[i:i + 2]) for i in range(0, 8, 2)]
        rows[float(mass), moves] = Row(*estimates, numbers[8])
    return rows


def size_moment(power):
    """The mean of size^power, for a density proportional to size^2 from 0.5 to 1."""
    return (1 - 0.5**(power + 3)) / (power + 3) / ((1 - 0.5**3) / 3)


def dilute_n(mass):
    """2dV + 2 d^2 V <integral of T^2> / m^2. The next order is below 0.1% at these masses."""
    space = 0.75 * size_moment(0.5)**2
    time = TIME_SIDE**2 / (2 * math.pi**2) * size_moment(-0.5)**2
    integral = TIME_SIDE / 4 * math.pi**1.5 * (space + time)
    return FREE_COUNT + FREE_COUNT**2 / (2 * VOLUME) * integral / mass**2


class Example(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        result = run()
        print(result.stdout, result.stderr)
        result.check_returncode()
        cls.rows = read_rows(result.stdout)
        cls.biased = [cls.rows[mass, "biased"] for mass in MASSES]

    def assert_estimate(self, estimate, expected, max_relative_error):
        self.assertLess(estimate.error, max_relative_error * expected)
        self.assertLess(abs(estimate.mean - expected), 4 * estimate.error)

    def test_charge_is_that_of_the_ideal_gas(self):
        for row in self.biased:
            self.assert_estimate(row.q2, FREE_COUNT, 0.035)

    def test_condensate_obeys_the_ward_identity(self):
        for row in self.biased:
            self.assert_estimate(row.condensate, FREE_COUNT, 0.01)

    def test_n_is_that_of_dilute_pairs(self):
        for mass, row in zip(MASSES, self.biased):
            self.assert_estimate(row.n, dilute_n(mass), 0.01)

    def test_pairs_form_as_the_mass_falls(self):
        heavy, middle, light = (2 * row.pairs.mean / row.n.mean for row in self.biased)
        self.assertLess(heavy, 0.02)
        self.assertTrue(0.1 < middle < 0.3, middle)
        self.assertGreater(light, 0.6)

    def test_biased_moves_win_at_the_lightest_mass(self):
        biased, unbiased = (self.rows[MASSES[-1], moves] for moves in ("biased", "unbiased"))
        self.assertGreater(unbiased.tau, 10 * biased.tau)

    def test_bad_arguments_are_refused(self):
        for arguments in (["many"], ["10"], ["1e6x"], ["nan"], ["1e6", "1e6"]):
            result = run(*arguments)
            self.assertEqual(result.returncode, 2)
            self.assertIn("Usage", result.stderr)


if __name__ == "__main__":
    PROGRAM = sys.argv.pop(1)
    unittest.main()
