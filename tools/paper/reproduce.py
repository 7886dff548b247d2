"""Recomputes the tables and figures of O. Wantz, arXiv:0907.4133."""
import argparse
import os
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import figures
import tables
from runs import Toy

#: The longest come first, so that the processors finish together.
ITEMS: list[Callable[[Toy], Any]] = [
    tables.table_1, tables.table_2, tables.regions, figures.against_t, figures.thermalisation_deep,
    figures.pairs_hot, figures.pairs_cold, figures.thermalisation_shallow, figures.snapshots,
    figures.interactions, figures.regions, figures.annulus]


def name_of(item: Callable[[Toy], Any]) -> str:
    return item.__name__.replace("_", "-") + (".md" if item.__module__ == "tables" else ".png")


def make(item: Callable[[Toy], Any], options: argparse.Namespace) -> Path:
    print(f"      working on {name_of(item)}\n", end="", flush=True)
    result = item(Toy(options.build, options.effort))
    path: Path = options.output / name_of(item)
    if isinstance(result, str):
        path.write_text(result, encoding="utf-8")
    else:
        result.savefig(path, metadata={"Software": None})
    return path


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev paper", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="Meson's build folder")
    parser.add_argument("--output", type=Path, default=Path("build/paper"), help="[build/paper]")
    parser.add_argument("--effort", type=float, default=1, help="scales the length of all runs [1]")
    parser.add_argument("--only", nargs="+", choices=[name_of(item) for item in ITEMS])
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    items = [item for item in ITEMS if not options.only or name_of(item) in options.only]
    print(f"Making {len(items)} tables and figures. The first take a few minutes.", flush=True)
    began = time.monotonic()
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        jobs = [pool.submit(make, item, options) for item in items]
        for count, job in enumerate(as_completed(jobs), 1):
            path = job.result()
            print(f"[{count}/{len(jobs)}] {time.monotonic() - began:.0f} s: {path}", flush=True)
            if path.suffix == ".md":
                print("\n" + path.read_text(encoding="utf-8"), flush=True)


if __name__ == "__main__":
    main()
