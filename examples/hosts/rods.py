"""A lesson in Python: sticky rods on a ring, with a potential and a move of our own.

Rods of length 1 attract each other up to a distance of 1.5. Few random insertions land in so
narrow a well, so we write a move that inserts one rod beside another. We say how likely the move
is to propose a trial, and libbmc works out whether to accept it. Only neighbours interact, so the
fluid has an exact solution to compare with.

It needs bmc.pc on PKG_CONFIG_PATH, and the folder of bmc_cffi.py on PYTHONPATH.
"""
import argparse
import sys
from typing import Any

import numpy as np
from bmc_cffi import Error, Library
from matplotlib.figure import Figure

LENGTH, RANGE, DEPTH = 100.0, 1.5, 4.0
PLOT_RANGE, BINS = 4.0, 40
ROD = 0  # the only species

bmc = Library()


def well(r: np.ndarray) -> np.ndarray:
    """The action of two rods: infinite for an overlap, then rising from -DEPTH to 0."""
    return np.where(r < 1, np.inf, DEPTH * np.minimum(r - RANGE, 0) / (RANGE - 1))


def radial(count: int, r2: Any, actions: Any) -> None:
    bmc.view(actions, count)[:] = well(np.sqrt(bmc.view(r2, count)))


def add_sticky_move(registry: Any, bonds: Any) -> None:
    """Two routes, each the other's way back."""
    def insert_beside(view: Any, rng: Any, trial: Any) -> None:
        anchor = bmc.view_pick(view, ROD, rng)
        if anchor is not None:
            side = 1 if bmc.rng_uniform(rng) < 0.5 else -1
            distance = 1 + (RANGE - 1) * bmc.rng_uniform(rng)
            bmc.trial_insert(trial, ROD).position[0] = anchor.position[0] + side * distance

    def insert_density(view: Any, trial: Any) -> float:
        # Each partner of the new rod could have been the anchor.
        new = bmc.trial_after(trial, 0)
        anchors = bmc.view_partner_count(bmc.trial_outcome(trial), bonds, new)
        return anchors / (bmc.view_count(view, ROD) * 2 * (RANGE - 1)) if anchors else 0.0

    def remove_any(view: Any, rng: Any, trial: Any) -> None:
        rod = bmc.view_pick(view, ROD, rng)
        if rod is not None:
            bmc.trial_remove(trial, rod)

    def remove_density(view: Any, trial: Any) -> float:
        return 1 / bmc.view_count(view, ROD)

    move = bmc.registry_add_move(registry, "sticky", 1.0)
    bmc.registry_add_route(registry, move, 1.0, bmc.new(
        "route_vtable", name="insert beside", inserts=1,
        propose=insert_beside, density=insert_density))
    bmc.registry_add_route(registry, move, 1.0, bmc.new(
        "route_vtable", name="remove any", removes=1, propose=remove_any, density=remove_density))


def make_sampler(activity: float, seed: int) -> Any:
    store = bmc.store_create(1, [LENGTH])
    bmc.store_add_species(store, "rod", 0.0, activity)
    bonds = bmc.bonds_create(store, ROD, ROD, bmc.region_create_shell(1, 1.0, RANGE))

    potential = bmc.potential_create(
        bmc.new("potential_vtable", name="well", cutoff=RANGE, radial=radial))
    action = bmc.action_create(store)
    bmc.action_add_potential(action, ROD, ROD, potential)

    registry = bmc.registry_create(store)
    bmc.registry_add_exchange(registry, 1.0, ROD, None, 0.0)
    add_sticky_move(registry, bonds)
    options = bmc.new("sampler_options", freeze=bmc.FREEZE_MOVE_WEIGHTS)
    return bmc.sampler_create(action, registry, bmc.rng_create(seed, 0), options)


def solve(activity: float) -> tuple[float, np.ndarray, np.ndarray]:
    """The exact N, and g at distances r. Gaps have the density z exp(-pressure r - action)."""
    step = 1e-3
    r = np.arange(step / 2, 200, step)
    weight = activity * np.exp(-well(r))
    low, high = 0.0, 20.0
    for _ in range(40):  # the pressure is the one that normalises the gaps
        pressure = (low + high) / 2
        gaps = weight * np.exp(-pressure * r)
        low, high = (pressure, high) if gaps.sum() * step > 1 else (low, pressure)
    density = 1 / (r @ gaps * step)
    gaps = gaps[r < PLOT_RANGE]
    # The second and third neighbours lie two and three gaps away.
    second = np.convolve(gaps, gaps)[:len(gaps)] * step
    third = np.convolve(second, gaps)[:len(gaps)] * step
    return density * LENGTH, r[:len(gaps)], (gaps + second + third) / density


def read_positions(store: Any) -> np.ndarray:
    positions = np.empty((bmc.store_count(store, bmc.ALL), bmc.store_dimension(store)))
    bmc.store_get_particles(store, len(positions), None, positions, None, None)
    return positions


def plot(path: str, positions: np.ndarray, g: list[Any], r: np.ndarray, exact: np.ndarray) -> None:
    figure = Figure(figsize=(7, 5), constrained_layout=True)
    ring, graph = figure.subplots(2, height_ratios=[1, 9])
    ring.broken_barh([(x - 0.5, 1) for x in positions[:, 0]], (0, 1), edgecolor="white")
    ring.set(xlim=(0, LENGTH), yticks=[], title="Sticky rods: the last configuration")
    graph.plot(r, exact, color="black", linewidth=1, label="exact")
    graph.errorbar((np.arange(BINS) + 0.5) * PLOT_RANGE / BINS, [value.mean for value in g],
                   [value.error for value in g], fmt="o", markersize=4, label="sampled")
    graph.set(xlabel="distance r, in rod lengths", ylabel="pair correlation g(r)",
              xlim=(0.9, PLOT_RANGE), yscale="log", ylim=(0.3, None))
    graph.legend()
    figure.savefig(path, dpi=120)


def simulate(options: argparse.Namespace) -> None:
    sampler = make_sampler(options.activity, options.seed)
    store = bmc.sampler_store(sampler)
    pairs = bmc.histogram_create_pair_correlation(store, ROD, ROD, PLOT_RANGE, BINS)
    bmc.sampler_add_histogram(sampler, pairs, 10)
    bmc.sampler_warm_up(sampler, options.trials // 20)
    bmc.sampler_run(sampler, options.trials)

    n = bmc.sampler_estimate(sampler, bmc.OBSERVABLE_N)
    exact_n, r, exact_g = solve(options.activity)
    print(f"N = {n.mean:.3f} +- {n.error:.3f}{'' if n.reliable else ' (unreliable)'}")
    print(f"exactly {exact_n:.3f}")
    g = [bmc.histogram_estimate(pairs, index) for index in range(BINS)]
    plot(options.plot, read_positions(store), g, r, exact_g)
    print(f"The plot is in {options.plot}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Sticky rods on a ring.")
    parser.add_argument("--activity", type=float, default=0.05)
    parser.add_argument("--trials", type=int, default=200_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plot", default="rods.png")
    try:
        simulate(parser.parse_args())
    except Error as error:
        sys.exit(f"rods.py: {error}")


if __name__ == "__main__":
    main()
