"""A run that is split, interrupted or killed ends as an unbroken one, and nothing is lost."""
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

from harness import command, contents, parse, refused, results, toy
from tap import run_tests

FILES = ("--checkpoint", "run.ckpt", "--series", "s.csv", "--trajectory", "t.xyz",
         "--histograms", "h.csv", "--frame-every", 3000)
DENSE = ("--t", 100, "--d", 1e-2, "--volume", 600)


def finish(*run):
    """The results, less the timings, and all files. The folder is left empty."""
    found = results(*run)
    del found["seconds"], found["trials_per_second"]
    files = contents()
    for name in files:
        os.remove(name)
    return found, files


def start(*run):
    """Starts a run, and waits for its next checkpoint."""
    path = Path("run.ckpt")

    def stamp():
        return path.exists() and (path.stat().st_ino, path.stat().st_mtime_ns)
    before = stamp()
    process = subprocess.Popen(command(*run, "--json"), stdout=subprocess.PIPE,
                               stderr=subprocess.PIPE, text=True)
    while stamp() == before and process.poll() is None:
        time.sleep(0.001)
    return process


def test_a_split_run_equals_an_unbroken_one():
    for model in [(), ("--moves", "paper", "--start", "cold"), DENSE,
                  ("--chains", 3, "--threads", 2)]:
        run = (*model, *FILES)
        unbroken = finish(*run, "--warmup", 20000, "--trials", 10000)
        toy(*run, "--warmup", 7777, "--trials", 0)
        toy(*run, "--resume", "--warmup", 20000, "--trials", 1)
        toy(*run, "--resume", "--trials", 6001)
        assert finish(*run, "--resume", "--trials", 10000) == unbroken, model


def test_results_do_not_depend_on_threads():
    run = (*FILES, "--chains", 4, "--start", "mixed", "--warmup", 5000, "--trials", 5000)
    found, files = finish(*run)
    assert len({files[f"s.{chain}.csv"] for chain in range(4)}) == 4
    assert finish(*run, "--threads", 3) == (found, files)


def test_signals_save():
    for number, warmup in [(signal.SIGINT, 1e12), (signal.SIGTERM, 0), (signal.SIGHUP, 0)]:
        run = (*FILES, "--chains", 2, "--threads", 2)
        signal.signal(signal.SIGHUP, signal.SIG_DFL)  # in case of nohup
        process = start(*run, "--warmup", warmup, "--trials", 1e12)
        time.sleep(0.03)
        process.send_signal(number)
        printed, said = process.communicate(timeout=60)
        assert process.returncode == -number and "--resume" in said
        stopped = parse(printed)
        assert not stopped["complete"]
        if warmup:
            warmup = stopped["warmup_trials"]
        else:
            assert results(*run, "--resume", "--trials", 0)["trials"] == stopped["trials"]
        run += ("--warmup", warmup, "--trials", stopped["trials"] + 1000)
        assert finish(*run, "--resume") == finish(*run)


def test_kill_at_random_moments():
    generator = random.Random(1)
    run = (*FILES, "--warmup", 20000, "--checkpoint-seconds", 0.001)
    for attempt in range(15):
        process = start(*run, "--trials", 1e12, *["--resume"][:attempt])
        time.sleep(generator.uniform(0, 0.04))
        process.kill()
        said = process.communicate()[1]
        assert process.returncode == -signal.SIGKILL, said
    for unfinished in Path().glob("run.ckpt.*.tmp"):
        unfinished.unlink()
    trials = results(*run, "--resume", "--trials", 0)["trials"] + 5000
    assert finish(*run, "--resume", "--trials", trials) == finish(*run, "--trials", trials)


def test_a_full_disk_leaves_the_last_checkpoint():
    for files in [FILES[:2], (*FILES, "--every", 1)]:
        run = (*files, "--warmup", 1000, "--checkpoint-seconds", 0.002)
        unbroken = finish(*run, "--trials", 30000)
        toy(*run, "--trials", 10)
        size = os.path.getsize("run.ckpt")
        for limit, status in [(size // 2, 2), (size + 4096, 1)]:
            done = toy(*run, "--resume", "--trials", 30000, status=status,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
            assert "too large" in done.stderr
        assert finish(*run, "--resume", "--trials", 30000) == unbroken


def test_damaged_checkpoints_are_named_and_left_alone():
    run = (*FILES, "--warmup", 100, "--trials", 200)
    toy(*run)
    good = Path("run.ckpt").read_bytes()
    middle = len(good) // 2
    for data, word in [(good[:middle], "truncated"), (good[:-1], "truncated"), (b"", "truncated"),
                       (good[:middle] + bytes([good[middle] ^ 4]) + good[middle + 1:], "corrupt"),
                       (newer(good), "newer"), (b"trial,N\n" * 20, "not a")]:
        Path("run.ckpt").write_bytes(data)
        refused([*run, "--resume"], "--resume", word)
    os.remove("run.ckpt")
    refused([*run, "--resume"], "--resume", "run.ckpt")


def newer(checkpoint):
    """With a higher version number, which follows the eight bytes of the signature."""
    return checkpoint[:8] + bytes([checkpoint[8] + 1]) + checkpoint[9:]


def test_other_parameters_are_named_and_change_nothing():
    run = (*FILES, "--warmup", 100, "--trials", 200)
    toy(*run)
    for name, value, word in [
            ("t", 499, " t was"), ("d", 2e-7, " d was"), ("volume", 1e9, "volume was"),
            ("alpha", 3, "alpha was"), ("flavours", 1, "flavours was"),
            ("moves", "paper", "2 unbiased) was"),
            ("region", "large", "region"), ("cutoff", 20, "cutoff"), ("seed", 2, "seed was"),
            ("chains", 2, "number of chains"), ("warmup", 99, "--warmup"),
            ("warmup", 101, "--warmup"), ("every", 7, "now 7"), ("series", "new.csv", "new.csv")]:
        refused([*run, "--resume", f"--{name}", value], word)
    refused(["--checkpoint", "run.ckpt", "--resume"], "--resume")


def test_no_overwrite_without_resume():
    run = (*FILES, "--warmup", 100, "--trials", 200)
    toy(*run)
    refused(run, "--checkpoint", "--resume")


def test_checkpoints_of_the_first_release_resume():
    """They also hold the model's cutoff, regions and moves, which a checkpoint has to match."""
    for moves, mean in {"fast": 208.29, "paper": 193.12, "unbiased": 142.39}.items():
        shutil.copy(Path(__file__).with_name(f"version-1-{moves}.checkpoint"), "run.ckpt")
        run = ("--moves", moves, "--warmup", 20000, "--checkpoint", "run.ckpt", "--resume")
        assert abs(results(*run, "--trials", 100)["observables"]["N"]["mean"] - mean) < 1e-9
        assert results(*run, "--trials", 5000, "--verify", 1000)["trials"] == 5000


run_tests(globals())
