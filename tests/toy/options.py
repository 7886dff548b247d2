"""The command line: what it takes, and what it refuses before any work."""
import os
import re
from pathlib import Path

from harness import SHORT, refused, results, toy
from tap import ROOT, run_tests

REALS = ["t", "d", "volume", "alpha", "cutoff", "checkpoint-seconds"]
COUNTS = ["flavours", "warmup", "trials", "seed", "verify", "chains", "threads", "every",
          "frame-every"]


def test_malformed_numbers():
    for name in REALS + COUNTS:
        for value in ["-1", "nan", "inf", "2x", "", "1e999"]:
            refused([f"--{name}", value], f"--{name} ")
    for value in [" 2", "2 ", "2,5", "0x2", "1e", "."]:
        refused(["--t", value], "--t ")
    for value in ["1.5", "1e-1", "1e19", "9007199254740993.5", "0x", "0x-1", "-0"]:
        refused(["--trials", value], "--trials ")
    for value in [2**64, "0x10000000000000000", "2e19"]:
        refused(["--seed", value], "--seed ")


def test_values_out_of_range():
    for name, value in [("t", 1), ("t", 0.5), ("d", 0), ("volume", 0), ("cutoff", 0),
                        ("cutoff", 13000), ("flavours", 2**32 + 2), ("trials", 0), ("chains", 0),
                        ("threads", 0), ("every", 0), ("moves", "slow"), ("start", "tepid"),
                        ("start", "mixed"), ("volume", 1e20)]:
        refused([f"--{name}", value], f"--{name} ")
    for region in ["wide", "1", "1,", ",1", "1,2,3", "2,1", "1,1", "-1,1", "0,nan", "0,7000"]:
        refused(["--region", region], "--region ")
    refused(["--volume", 30, "--region", "large"], "--region ", "half the box")


def test_malformed_command_lines():
    refused(["--tri", 5], "--tri")
    refused(["stray"], "stray")
    refused(["--t"], "--t ")
    refused(["--series", "--json"], "--series ")
    refused(["--json=yes"], "--json ")
    refused(["--resume"], "--checkpoint")


def test_unwritable_files():
    os.mkdir("folder")
    for name in ["series", "trajectory", "histograms", "checkpoint"]:
        for path in ["missing/file", "folder", ""]:
            refused([f"--{name}", path], f"--{name}")
    Path("old.csv").write_text("kept")
    refused(["--series", "old.csv", "--trajectory", "missing/file"], "--trajectory")


def test_two_options_that_name_one_file():
    names = ["series", "trajectory", "histograms", "checkpoint", "start"]
    for i, first in enumerate(names):
        for second in names[:i]:
            refused([f"--{first}", "a", f"--{second}", "./a"], f"--{first}", f"--{second}", "same")
    Path("a").write_text("kept")
    os.link("a", "b")
    refused(["--series", "a", "--histograms", "b"], "same")
    refused(["--chains", 2, "--series", "c.csv", "--histograms", "c.1.csv"], "same")
    os.symlink("target", "link")
    refused(["--series", "link", "--checkpoint", "target"], "same")
    toy(*SHORT, "--series", os.devnull, "--trajectory", os.devnull)


def test_defaults_are_table_2():
    found = results(*SHORT)["parameters"]
    expected = {"t": 500, "d": 1e-7, "volume": 6.59e8, "alpha": 2, "flavours": 2, "moves": "fast",
                "region": "auto", "start": "hot", "seed": 1, "chains": 1}
    assert {key: found[key] for key in expected} == expected


def test_values_reach_the_model():
    found = results("--t=30", "--d", 0.01, "--volume", 900, "--alpha", 2.5, "--flavours", 1,
                    "--moves", "paper", "--region", "0.1,1.5", "--cutoff", "none", "--start",
                    "cold", "--warmup", "1.5e2", "--trials", "0x100", "--verify", 10)
    expected = {"t": 30, "d": 0.01, "volume": 900, "alpha": 2.5, "flavours": 1, "moves": "paper",
                "rmin": 0.1, "rmax": 1.5, "cutoff": None, "start": "cold", "warmup": 150}
    assert {key: found["parameters"][key] for key in expected} == expected
    assert found["trials"] == sum(move["trials"] for move in found["acceptance"]) == 256
    assert results(*SHORT, "--cutoff", 12.5)["parameters"]["cutoff"] == 12.5


def test_seeds_are_exact():
    runs = [results(*SHORT, "--seed", seed) for seed in [2**64 - 1, 2**64 - 2, hex(2**64 - 1)]]
    assert [run["parameters"]["seed"] for run in runs] == [2**64 - 1, 2**64 - 2, 2**64 - 1]
    assert runs[0]["observables"] == runs[2]["observables"] != runs[1]["observables"]


def test_help_and_manual_name_every_option():
    options = set(re.findall(r'\{"([a-z-]+)", \w+, [A.]',
                             (ROOT / "examples/toy/options.c").read_text()))
    assert len(options) > 20
    for text in [toy("--help").stdout, (ROOT / "docs/bmc-toy.md").read_text()]:
        assert options <= set(re.findall(r"--([a-z-]+)", text))
    assert re.fullmatch(r"bmc-toy \d+\.\d+\.\d+\n", toy("--version").stdout)


run_tests(globals())
