"""What the program prints and writes."""
import csv
import os
import pty
import re
import subprocess
from pathlib import Path

from harness import SHORT, command, parse, refused, results, toy
from tap import run_tests

DENSE = ("--t", 100, "--d", 1e-2, "--volume", 2460)


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_table_shows_what_json_holds():
    run = ("--moves", "paper", "--warmup", 1000, "--trials", 30000)
    table, found = toy(*run).stdout, results(*run)
    for title, estimate in [("N", found["observables"]["N"]),
                            ("S/N", found["derived"]["action_per_particle"]),
                            ("Q^2/V", found["derived"]["susceptibility"])]:
        mean, digits, power = re.search(
            rf"^{re.escape(title)} +([-\d.]+)\((\d+)\)(e-?\d+)?", table, re.M).groups("")
        unit = float(f"1{power}") / 10 ** len(mean.partition(".")[2])
        assert abs(float(mean + power) - estimate["mean"]) <= unit / 2
        assert abs(int(digits) * unit - estimate["error"]) <= unit / 2
    move = found["acceptance"][-1]
    assert re.search(rf"^{move['name']} .* {100 * move['accepted'] / move['trials']:.1f}%",
                     table, re.M)


def test_published_values_stand_beside_their_states():
    for run, value in [(["--region", "small"], "194.6(4)"), ([], "194.7(4)"),
                       (["--region", "0.0313807,2"], "195.5(3)"),
                       (["--moves", "unbiased"], "131.8(3)")]:
        assert re.search(rf"^N .* {re.escape(value)} .* 195.264$", toy(*SHORT, *run).stdout, re.M)
    table = toy(*SHORT, *DENSE).stdout
    assert "202.4(2)" in table and "dilute" not in table
    assert results(*SHORT, *DENSE, "--moves", "unbiased")["paper"]["N"]["tau"] == 41058
    assert results(*SHORT, "--alpha", 3)["paper"] is None


def test_a_short_run_is_flagged_and_stays_valid_json():
    done = toy("--warmup", 0, "--trials", 1, "--json")
    for estimate in parse(done.stdout)["observables"].values():
        assert estimate["error"] is None and not estimate["reliable"]
    assert "too short" in done.stderr
    assert "Not to be trusted" in toy("--warmup", 0, "--trials", 1).stdout
    assert results(*SHORT, "--t", 1e300, "--d", 1, "--volume", 1e7)["complete"]


def test_any_file_name_stays_valid_json():
    name = 'a"\\\n\té😀'
    found = results(*SHORT, "--series", name.encode() + b"\xff\xed\xa0\x80\xc0\xaf\xe2")
    assert found["files"]["series"] == [name + "\ufffd" * 7]


def test_criterion_warns_only_where_unbiased_moves_fail():
    def warns(*run):
        return "criterion" in toy(*SHORT, *run).stderr
    assert warns("--moves", "unbiased")
    assert not warns("--moves", "paper")
    assert not warns("--moves", "unbiased", "--t", 2, "--d", 1e-2, "--volume", 1e4)
    assert not warns("--moves", "unbiased", "--t", 10, "--d", 1e-2, "--volume", 1e4)
    assert not warns("--moves", "unbiased", "--d", 1e-11, "--volume", 1e13)


def test_a_state_that_condenses_is_flagged():
    assert "clusters" in toy(*SHORT, "--alpha", 0).stderr
    assert "clusters" not in toy(*SHORT, *DENSE).stderr


def test_a_region_that_misses_the_well_is_flagged():
    assert "--region" in toy(*SHORT, "--region", "0.5,2").stderr
    assert "--region" not in toy(*SHORT, "--region", "0.102328,0.661723").stderr


def test_series_holds_the_measurements():
    found = results(*SHORT, "--series", "s.csv", "--every", 1)
    series = rows("s.csv")
    assert [int(row["trial"]) for row in series] == list(range(1, 2001))
    for name, estimate in found["observables"].items():
        mean = sum(float(row[name]) for row in series) / len(series)
        assert abs(mean - estimate["mean"]) <= 1e-9 * abs(mean)


def test_a_run_starts_from_the_last_frame():
    toy(*SHORT, "--series", "s.csv", "--trajectory", "t.xyz", "--frame-every", 500)
    assert Path("t.xyz").read_text().count("Lattice=") == 4
    last = rows("s.csv")[-1]
    toy("--start", "t.xyz", "--chains", 2, "--warmup", 0, "--trials", 1, "--series", "next.csv",
        "--every", 1)
    for chain in range(2):
        first = rows(f"next.{chain}.csv")[0]
        assert abs(float(first["pairs"]) - float(last["pairs"])) <= 1 < float(last["pairs"])
    refused(["--start", "t.xyz", "--volume", 1e9], "--start", "line")
    refused(["--start", "s.csv"], "--start", "line")


def test_histograms_agree_with_the_means():
    found = results("--warmup", 2e4, "--trials", 5e4, "--chains", 2, "--histograms", "h.csv")
    table = rows("h.csv")

    def moment(name, power):
        return sum(float(row["value"]) * float(row["x"]) ** power
                   for row in table if row["histogram"] == name)
    n, pairs = (found["observables"][name]["mean"] for name in ["N", "pairs"])
    assert abs(moment("N", 0) - 1) < 1e-8 and abs(moment("Q", 0) - 1) < 1e-8
    assert abs(moment("N", 1) - n) < 0.5
    assert abs(moment("Q", 2) / found["observables"]["Q2"]["mean"] - 1) < 0.05
    assert abs(moment("cluster_size", 1) - moment("cluster_size", 0) - pairs) < 3
    peak = max((row for row in table if row["histogram"] == "g_IA"),
               key=lambda row: float(row["value"]))
    assert 0.3 < float(peak["x"]) < 0.6 and moment("g_II", 0) < 1e-2 * moment("g_IA", 0)


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    with subprocess.Popen(command("--trials", 1e12), stdout=subprocess.DEVNULL,
                          stderr=theirs) as process:
        os.close(theirs)
        try:
            shown = os.read(ours, 1000).decode()
        finally:
            process.kill()
    os.close(ours)
    assert re.match(r"\rwarm-up +\[\.+\] +0% +\d.* left", shown), shown
    assert "\r" not in toy(*SHORT).stderr


def test_a_failed_write_is_an_error():
    for name in ["series", "trajectory", "histograms"]:
        done = toy(*SHORT, "--every", 100, f"--{name}", "/dev/full", status=1)
        assert "/dev/full" in done.stderr
    with open("/dev/full", "w") as full:
        assert subprocess.run(command(*SHORT), stdout=full,
                              stderr=subprocess.DEVNULL).returncode == 1


run_tests(globals())
