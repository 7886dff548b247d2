"""The script behind `./dev paper`, on runs that are too short for more than a rough check."""
import re
import sys
from pathlib import Path

from tap import ROOT, run, run_tests

BUILD = Path(sys.argv[1]).resolve()


def reproduce(*items):
    run(sys.executable, "-B", ROOT / "tools/paper/reproduce.py", "--build", BUILD, "--output", ".",
        "--effort", 0.004, "--only", *items, MPLCONFIGDIR=Path.cwd())


def test_table_2_has_the_biased_and_the_unbiased_n():
    reproduce("table-2.md")
    table = Path("table-2.md").read_text()
    means = dict(re.findall(r"^\| `(\w+)`[^|]*\| ([\d.]+)", table, re.M))
    assert abs(float(means["paper"]) - 195.3) < 8 and float(means["unbiased"]) < 150


def test_figures_are_drawn():
    names = ["regions.png", "snapshots.png", "pairs-cold.png"]
    reproduce(*names)
    assert all(Path(name).read_bytes().startswith(b"\x89PNG") for name in names)


run_tests(globals())
