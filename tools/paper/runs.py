"""Runs of bmc-toy, and curves from the library, for the paper's tables and figures."""
import ctypes
import json
import subprocess
import tempfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

TABLE_2: dict[str, Any] = {"t": 500, "d": 1e-7, "volume": 6.59e8}
#: The paper gives no volumes. These bring N near to its values.
TABLE_1: list[dict[str, Any]] = [
    {"t": 100, "d": d, "volume": volume}
    for d, volume in ((1e-2, 2460), (1e-3, 15150), (1e-4, 560000))]


@dataclass
class Run:
    report: dict[str, Any]
    #: By chain, row and column: trial, N, Q2, pairs, action.
    series: np.ndarray = field(default_factory=lambda: np.empty(0))
    #: The last configuration: x, y and species.
    particles: np.ndarray = field(default_factory=lambda: np.empty(0))

    def __getitem__(self, name: str) -> Any:
        """An estimate, or a parameter."""
        for group in ("observables", "derived", "parameters"):
            if name in self.report[group]:
                return self.report[group][name]
        raise KeyError(name)


class Toy:
    """The program and the library of one build. `effort` scales the lengths of all runs."""

    def __init__(self, build: Path, effort: float) -> None:
        self.program = build / "examples/toy/bmc-toy"
        self.library = ctypes.CDLL(str(build / "libbmc/libbmc.so"))
        self.effort = effort

    def run(self, trials: float, rows: int = 0, snapshot: bool = False, **options: Any) -> Run:
        """With `rows`, it keeps a series of that many from the very start, with no warm-up."""
        count = max(int(trials * self.effort), 10000)
        # A seed of its own keeps each run independent of the others, and the same every time.
        options["seed"] = zlib.crc32(repr((trials, options)).encode())
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            options.setdefault("warmup", 1e6)
            options.update(trials=count, warmup=0 if rows else int(options["warmup"] * self.effort))
            if rows:
                options.update(series=folder / "series.csv", every=max(count // rows, 1))
            if snapshot:
                options.update(trajectory=folder / "last.xyz", every=count)
            command = [str(self.program), "--json"]
            command += [f"--{key}={value}" for key, value in options.items()]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            if done.returncode != 0:
                raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
            run = Run(json.loads(done.stdout))
            run.series = np.array([np.loadtxt(path, delimiter=",", skiprows=1)
                                   for path in sorted(folder.glob("*.csv"))])
            if snapshot:
                run.particles = np.loadtxt(folder / "last.xyz", skiprows=2, usecols=(1, 2, 5))
            return run

    def state_with(self, count: float, t: float, d: float) -> dict[str, Any]:
        """The state whose volume holds about `count` particles, by two short runs."""
        volume = count / 2 / d / (1 + d * t ** 4 / 13000) + 12 * count
        for _ in range(2):
            found = self.run(3e5, warmup=3e5, t=t, d=d, volume=volume)["N"]["mean"]
            volume = float(f"{volume * count / found:.3g}")
        return {"t": t, "d": d, "volume": volume}

    def potential(self, name: str, radii: np.ndarray, *parameters: Any) -> np.ndarray:
        """The library's gauge, quark or entropic potential, with its ctypes `parameters`."""
        handle = ctypes.c_void_p()
        squares, actions = np.ascontiguousarray(radii ** 2), np.empty(len(radii))
        create = getattr(self.library, "bmc_potential_create_toy_" + name)
        status = create(*parameters, ctypes.byref(handle), None)
        status = status or self.library.bmc_potential_evaluate(
            handle, ctypes.c_int64(len(radii)), ctypes.c_void_p(squares.ctypes.data),
            ctypes.c_void_p(actions.ctypes.data), None)
        self.library.bmc_potential_destroy(handle)
        if status != 0:
            raise SystemExit(f"the {name} potential gave status {status}")
        return actions

    def unlike(self, t: float, radii: np.ndarray) -> np.ndarray:
        attraction = self.potential("quark", radii, ctypes.c_double(t), 2)
        return self.potential("gauge", radii) + attraction

    def like(self, t: float, radii: np.ndarray) -> np.ndarray:
        reach = ctypes.c_double(2 * np.log(t) / np.pi)
        return self.potential("gauge", radii) + self.potential("entropic", radii, reach)
