"""Runs the tutorial's programs, and holds what they print against exact values."""
import math
import sys
from pathlib import Path

from tap import read_means, run

DILUTE_N = 195.264  # Table 2's state, by quadrature


def umbrella_mean():
    weights = [10.0 ** n / math.factorial(n) * math.exp(-0.1 * (n - 30) ** 2) for n in range(80)]
    return sum(n * weight for n, weight in enumerate(weights)) / sum(weights)


def near(exact, largest_error):
    return lambda mean, error: error <= largest_error and abs(mean - exact) <= 4 * error


EXPECTED = {
    "1_ideal_gas": {"N": near(50, 0.2)},
    "2_toy_model": {"N": near(DILUTE_N, 0.2)},
    "3_unbiased_fails": {"unbiased, hot: N": lambda mean, _: mean < 145,
                         "unbiased, cold: N": lambda mean, _: mean > 400,
                         "biased, hot: N": near(DILUTE_N, 1.5),
                         "biased, cold: N": near(DILUTE_N, 1.5)},
    "4_from_parts": {"N": near(DILUTE_N, 0.6), "pairs": near(31.73, 0.2),
                     "action": near(-457.17, 3)},
    "5_own_potential": {"action": near(1.5, 0.01)},
    "6_own_region": {"N": near(50, 0.3), "pairs": near(24, 0.3)},
    "7_own_move": {"N": near(20, 0.1), "left": near(10, 0.1)},
    "8_many_body": {"N": near(umbrella_mean(), 0.03)},
}


def main():
    programs = {Path(path).name: path for path in sys.argv[1:]}
    print(f"1..{sum(map(len, EXPECTED.values()))}")
    for name, checks in EXPECTED.items():
        printed = read_means(run(programs[name]))
        for label, holds in checks.items():
            verdict = "ok" if holds(*printed[label]) else "not ok"
            print(f"{verdict} - {name}: {label} = {printed[label]}")


if __name__ == "__main__":
    main()
