"""Times libbmc beside its yardsticks, and prints Markdown tables.

Usage: bench.py BUILD_FOLDER [SECTION...]

The two sides of a ratio take short turns, so that both meet the same machine. A figure is the
median over the turns, with the quartiles in brackets. A missed target is shown; only programs that
disagree on the physics make the run fail.
"""
import json
import math
import statistics
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path

from workers import Lammps, Worker

TABLE_2 = (500, 1e-7, 6.59e8)
TABLE_1 = [(100, 1e-2, 2460), (100, 1e-3, 15150), (100, 1e-4, 560000)]


def toy(moves, state=TABLE_2, volumes=1):
    return f"toy:{moves}:{state[0]}:{state[1]}:{state[2] * volumes}"


def figure(value):
    return f"{value:.0f}" if value >= 100 else f"{value:#.3g}"


def print_row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(*cells):
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def verdict(value, at_most=None, at_least=None):
    if at_most is not None:
        return f"at most {at_most}: " + ("met" if value <= at_most else "MISSED")
    if at_least is not None:
        return f"at least {at_least}: " + ("met" if value >= at_least else "MISSED")
    return ""


def print_ratio(label, upper, lower, **target):
    low, middle, high = statistics.quantiles([a / b for a, b in zip(upper, lower)], n=4)
    print_row(label, f"{figure(middle)} ({figure(low)} to {figure(high)})",
              f"{figure(statistics.median(upper))} / {figure(statistics.median(lower))}",
              verdict(middle, **target))


def take_turns(programs, rounds=21, seconds=0.1):
    """For each program, its nanoseconds per trial in each round."""
    return list(zip(*([program.turn(seconds) for program in programs] for _ in range(rounds))))


class Bench:
    def __init__(self, build):
        self.build = Path(build)
        self.stack = ExitStack()
        self.comparisons = []

    def start(self, *names):
        program = self.build / "tests/bench/bench-worker"
        return [self.stack.enter_context(closing(Worker(program, name))) for name in names]

    def compare(self, label, first, second, *observables, factor=1):
        """Notes how far two programs' means are apart. `factor` is the second's size."""
        reports = first.report(), second.report()
        for name in observables:
            a, b = (report[name] for report in reports)
            sigmas = (a["mean"] - b["mean"] / factor) / math.hypot(a["error"], b["error"] / factor)
            self.comparisons.append((label, name, a, b, factor, sigmas))

    def floors(self):
        print_head("Trial over floor", "Ratio", "ns", "Target")
        floor, paper, fast, unbiased, w3 = self.start(
            "floor", toy("paper"), toy("fast"), toy("unbiased"), "w3")
        least, *costs = take_turns([floor, paper, fast, unbiased, w3])
        print_ratio("Table 2, `paper`", costs[0], least, at_most=6)
        print_ratio("Table 2, `fast`", costs[1], least, at_most=6)
        print_ratio("Table 2, `unbiased`", costs[2], least)
        print_ratio("W3", costs[3], least, at_most=39)
        megabytes = max(paper.report()["bytes"], fast.report()["bytes"]) / 1e6
        print_row("Table 2, peak memory in MB", figure(megabytes), "", verdict(megabytes, 20))
        self.compare("Table 2, `paper` and `fast`", paper, fast, "N", "Q2", "action")

    def volumes(self):
        print_head("Larger box over Table 2's", "Ratio", "ns", "Target")
        for moves in ("paper", "fast"):
            limits = {10: 1.3, 100: 1.5, 5000: 4}
            workers = self.start(*(toy(moves, volumes=factor) for factor in (1, *limits)))
            small, *costs = take_turns(workers, 11, 0.2)
            for (factor, limit), cost in zip(limits.items(), costs):
                print_ratio(f"`{moves}`, {factor} times", cost, small, at_most=limit)
            largest = workers[-1].report()
            each = largest["bytes"] / largest["N"]["mean"]
            print_row(f"`{moves}`, 5000 times: peak bytes a particle", figure(each), "",
                      verdict(each, 300))
            self.compare(f"`{moves}`, 1 and 10 times", *workers[:2], "N", "action", factor=10)

    def scalar(self):
        print_head("Plain loop over libbmc", "Ratio", "ns", "Target")
        workers = self.start("scalar", toy("fast", TABLE_1[0]), toy("paper", TABLE_1[0]))
        plain, fast, paper = take_turns(workers)
        print_ratio("Table 1 at d = 1e-2, `fast`", plain, fast, at_least=10)
        print_ratio("Table 1 at d = 1e-2, `paper`", plain, paper, at_least=10)
        workers[0].turn(15)
        self.compare("Plain loop and `fast`", *workers[:2], "N", "action")

    def lammps(self):
        print_head("LAMMPS over libbmc", "Ratio", "ns", "Target")
        for label, name, settings, observables in (
                ("W1", "w1", (1.5, 0.258, -1.568214), ("N", "action")),
                ("W2", "w2:500", (0.9, 0.129), ("action",))):
            ours, = self.start(name)
            theirs = Lammps(ours, *settings)
            print_ratio(label, *take_turns([theirs, ours], 11, 0.4), at_least=20)
            self.compare(f"{label}, LAMMPS and libbmc", theirs, ours, *observables)

    def liquid(self):
        print_head("Over W2", "Ratio", "ns", "Target")
        workers = self.start("w2:500", "w2:32000", "w2-table:500", "w2-slow:500")
        plain, large, table, slow = take_turns(workers)
        print_ratio("N = 32000", large, plain, at_most=1.5)
        print_ratio("A caller's slow potential, tabulated", table, plain, at_most=1.5)
        print_ratio("The same, not tabulated", slow, plain)
        self.compare("W2, built in and tabulated", workers[0], workers[2], "action")

    def mixing_row(self, label, name, seconds, observables):
        worker, = self.start(name)
        cost = worker.turn(seconds)
        report = worker.report()
        for observable, limit in observables.items():
            tau, error = report[observable]["tau"], report[observable]["tau_error"]
            print_row(label, observable, f"{tau:.0f} ± {error:.0f}", figure(1e9 / cost / 2 / tau),
                      verdict(tau, limit))
        return worker

    def mixing(self):
        print_head("Moves", "Observable", "tau", "Samples a second", "Target")
        self.mixing_row("Table 2, `paper`", toy("paper"), 8, dict.fromkeys(("N", "Q2", "action")))
        self.mixing_row("Table 2, `fast`", toy("fast"), 4, {"N": 150, "Q2": 120, "action": 100})
        for state, limit in zip(TABLE_1, (1200, 300, 150)):
            for moves, seconds in (("unbiased", 12), ("paper", 8), ("fast", 4)):
                self.mixing_row(f"Table 1 at d = {state[1]:g}, `{moves}`", toy(moves, state),
                                seconds, {"N": limit if moves == "fast" else None})

    def bonding(self):
        print_head("Bonding move", "Observable", "tau", "Samples a second", "Target")
        for t, d, volume in ((500, 1e-8, 1e10), TABLE_2, TABLE_1[1]):
            state = f"t = {t}, d = {d:g}"
            workers = [self.mixing_row(f"{move.upper()}, {state}", f"{move}:{t}:{d}:{volume}", 2,
                                       {"pairs": None}) for move in ("ub", "avb")]
            self.compare(f"UB and AVB, {state}", *workers, "pairs")

    def threads(self):
        print_head("Two chains", "Ratio", "ns", "Target")
        costs = {1: [], 2: []}
        for threads in (1, 2) * 7:
            output = subprocess.check_output(
                [self.build / "examples/toy/bmc-toy", "--json", "--chains", "2", "--trials", "5e6",
                 "--threads", str(threads)])
            costs[threads].append(1e9 * json.loads(output)["seconds"] / 1e7)
        print_ratio("One thread over two", costs[1], costs[2], at_least=1.8)

    def quark(self):
        print(flush=True)
        subprocess.run([self.build / "tests/bench/bench-quark"], check=True)

    def agree(self):
        if self.comparisons:
            print_head("Agreement", "Observable", "First", "Second", "Sigmas")
        for label, name, a, b, factor, sigmas in self.comparisons:
            print_row(label, name, f"{a['mean']:.6g} ± {a['error']:.2g}",
                      f"{b['mean'] / factor:.6g} ± {b['error'] / factor:.2g}", f"{sigmas:.1f}")
        return all(abs(comparison[-1]) <= 4 for comparison in self.comparisons)


SECTIONS = ("floors", "volumes", "scalar", "lammps", "liquid", "mixing", "bonding", "threads",
            "quark")


def main():
    sections = sys.argv[2:] or SECTIONS
    if len(sys.argv) < 2 or not set(sections) <= set(SECTIONS):
        raise SystemExit(__doc__ + "\nSections: " + " ".join(SECTIONS))
    began = time.monotonic()
    bench = Bench(sys.argv[1])
    for section in sections:
        with bench.stack:
            getattr(bench, section)()
    agreed = bench.agree()
    print(f"\nTook {time.monotonic() - began:.0f} s.")
    if not agreed:
        raise SystemExit("Two programs disagree on the physics.")


if __name__ == "__main__":
    main()
