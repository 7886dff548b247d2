"""The paper's figures. Each function makes its runs and draws on a figure of its own."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Annulus

from runs import TABLE_1, TABLE_2, Run, Toy

BLUE, ORANGE, GREEN, PURPLE = COLOURS = ("#0072b2", "#d55e00", "#009e73", "#a05aa8")
MOVES = {"unbiased": "unbiased moves", "paper": "the paper's biased moves"}
COLUMNS = {"N": 1, "pairs": 3}
CHAINS = 8


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), dpi=100, layout="constrained")


def interactions(toy: Toy) -> Figure:
    figure = new_figure(7, 4)
    axes = figure.subplots()
    radii = np.geomspace(0.005, 10, 600)
    for t, colour in zip((10, 100, 500), COLOURS):
        axes.plot(radii, toy.unlike(t, radii), color=colour, label=f"unlike, t = {t}")
        axes.plot(radii, toy.like(t, radii), "--", color=colour, label=f"like, t = {t}")
    axes.axhline(0, color="grey", linewidth=0.5)
    axes.set(xlim=(0, 7), ylim=(-16, 10), xlabel="separation R", ylabel="action of a pair")
    axes.legend(loc="lower right")
    return figure


def region_radii(toy: Toy, name: str) -> tuple[float, float]:
    run = toy.run(0, moves="paper", region=name, warmup=0, **TABLE_2)
    return run["rmin"] * run["r0"], run["rmax"] * run["r0"]


def annulus(toy: Toy) -> Figure:
    figure = new_figure(5, 4.6)
    axes = figure.subplots()
    inner, outer = region_radii(toy, "0.102328,0.661723")
    axes.add_patch(Annulus((0, 0), outer, outer - inner, color=BLUE, alpha=0.3,
                           label="bonding region"))
    axes.plot(0, 0, "o", color=ORANGE, markersize=4, label="anti-instanton")
    for radius, angle, name in ((inner, 2.4, "min"), (outer, 1.0, "max")):
        tip = radius * np.array([np.cos(angle), np.sin(angle)])
        axes.annotate(f"$R_\\mathrm{{{name}}}$ = {radius:.2f}", tip, tip + 0.5 * tip / radius,
                      arrowprops={"arrowstyle": "->"}, horizontalalignment="center")
    axes.set(xlim=(-1.5 * outer, 1.5 * outer), ylim=(-1.5 * outer, 1.5 * outer), aspect=1,
             xlabel="x", ylabel="y", title="The first region of Table 2")
    axes.legend(loc="lower right")
    return figure


def regions(toy: Toy) -> Figure:
    figure = new_figure(7, 4)
    axes = figure.subplots()
    radii = np.geomspace(0.004, 8, 600)
    axes.semilogx(radii, toy.unlike(500, radii), color="black", label="unlike pair, t = 500")
    for name, colour in zip(("small", "natural", "large"), COLOURS):
        limits = np.array(region_radii(toy, name))
        height = toy.unlike(500, limits)[1]
        axes.plot(limits, [height] * 2, "|-", color=colour, markersize=12, label=name)
    axes.set(xlabel="separation R", ylabel="action of a pair")
    axes.legend(loc="lower left")
    return figure


def draw_history(axes: Any, run: Run, name: str, **style: Any) -> None:
    """The mean over the chains, in bins of equal width in log time, with its standard error."""
    trials = run.series[0, :, 0]
    starts = np.unique(np.geomspace(1, len(trials), 70).astype(int) - 1)[:-1]
    widths = np.diff(starts, append=len(trials))
    times = np.add.reduceat(trials, starts) / widths
    values = np.add.reduceat(run.series[:, :, COLUMNS[name]], starts, axis=1) / widths
    mean, error = values.mean(axis=0), values.std(axis=0, ddof=1) / np.sqrt(len(values))
    axes.semilogx(times, mean, **style)
    axes.fill_between(times, mean - error, mean + error, color=style["color"], alpha=0.25,
                      linewidth=0)


def history(toy: Toy, trials: float, moves: str, start: str, state: dict[str, Any]) -> Run:
    return toy.run(trials, rows=int(trials / 100), moves=moves, start=start, region="natural",
                   chains=CHAINS, **state)


def thermalisation(toy: Toy, states: list[dict[str, Any]], trials: float, start: str) -> Figure:
    figure = new_figure(9, 3.6)
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, (moves, title) in zip(panels, MOVES.items()):
        for state, colour in zip(states, COLOURS):
            draw_history(axes, history(toy, trials, moves, start, state), "N", color=colour,
                         label=f"d = {state['d']:g}")
        axes.set(title=f"t = {states[0]['t']}, {title}", xlabel="trials")
    panels[0].set_ylabel("N")
    panels[1].legend(loc="lower right")
    return figure


def thermalisation_shallow(toy: Toy) -> Figure:
    states = [toy.state_with(200, 10, state["d"]) for state in TABLE_1]
    return thermalisation(toy, states, 3e5, "empty")  # a hot start would be at equilibrium


def thermalisation_deep(toy: Toy) -> Figure:
    return thermalisation(toy, TABLE_1, 2e6, "hot")


def pairs_from(toy: Toy, start: str) -> Figure:
    figure = new_figure(7, 4)
    axes = figure.subplots()
    for (moves, title), colour in zip(MOVES.items(), (ORANGE, BLUE)):
        run = history(toy, 2e6, moves, start, TABLE_1[2])
        draw_history(axes, run, "N", color=colour, label=f"N, {title}")
        draw_history(axes, run, "pairs", color=colour, linestyle="--", label=f"pairs, {title}")
    axes.set(xlabel="trials", ylabel="number", title=f"t = 100, d = 0.0001, {start} start",
             ylim=(0, 290 if start == "hot" else 620))
    axes.legend(loc="upper left" if start == "hot" else "upper right")
    return figure


def pairs_hot(toy: Toy) -> Figure:
    return pairs_from(toy, "hot")


def pairs_cold(toy: Toy) -> Figure:
    return pairs_from(toy, "cold")


def find_paired(run: Run) -> np.ndarray:
    """The positions of the instantons that have an anti-instanton in their region."""
    side = np.sqrt(run["volume"])
    first, second = (run.particles[run.particles[:, 2] == kind, :2] for kind in (0, 1))
    gaps = np.abs(first[:, None] - second[None])
    distances = np.linalg.norm(np.minimum(gaps, side - gaps), axis=2) / run["r0"]
    return first[((distances >= run["rmin"]) & (distances < run["rmax"])).any(axis=1)]


def snapshots(toy: Toy) -> Figure:
    figure = new_figure(8, 8.4)
    for axes, d in zip(figure.subplots(2, 2).flat, (1e-4, 1e-6, 1e-7, 1e-9)):
        run = toy.run(1e6, snapshot=True, region="natural", **toy.state_with(200, 300, d))
        side, paired = np.sqrt(run["volume"]), find_paired(run)
        for kind, marker, colour, label in ((0, "+", BLUE, "instanton"),
                                            (1, "x", ORANGE, "anti-instanton")):
            axes.scatter(*run.particles[run.particles[:, 2] == kind, :2].T / side, 20, colour,
                         marker=marker, linewidths=1, label=label)
        axes.scatter(*paired.T / side, 110, "none", edgecolors="black", linewidths=0.8,
                     label="pair")
        axes.set(xlim=(0, 1), ylim=(0, 1), aspect=1, xlabel=f"x / L, with L = {side:.0f}",
                 ylabel="y / L", title=f"d = {d:g}: N = {len(run.particles)}, {len(paired)} pairs")
    figure.legend(*axes.get_legend_handles_labels(), loc="upper center", ncol=3, frameon=False)
    figure.suptitle(" ")
    return figure


def draw_scan(panels: Any, runs: list[Run], colour: str) -> None:
    def column(name: str, key: str) -> np.ndarray:
        return np.array([run[name][key] or 0 for run in runs])

    times, d = [run["t"] for run in runs], runs[0]["d"]
    ideal = np.array([2 * d * run["volume"] for run in runs])
    # The error of the fraction leaves out that of N, which cancels in part: it is an upper bound.
    units = column("N", "mean") / 2, ideal, ideal
    for axes, name, unit in zip(panels, ("pairs", "N", "Q2"), units):
        axes.errorbar(times, column(name, "mean") / unit, column(name, "error") / unit, fmt="o",
                      color=colour, markersize=4, capsize=3, label=f"d = {d:g}")
    limit = column("N", "dilute_limit")
    limit = np.where(limit > 0, limit, np.nan)  # the program gives none for a dense state
    panels[0].plot(times, 2 * column("pairs", "dilute_limit") / limit, ":", color=colour)
    panels[1].plot(times, limit / ideal, ":", color=colour, label=f"d = {d:g}, ideal pairs")


def against_t(toy: Toy) -> Figure:
    figure = new_figure(11, 3.7)
    panels = figure.subplots(1, 3, sharex=True)
    for d, colour in ((1e-3, ORANGE), (1e-5, BLUE)):
        times = (10, 20, 35, 60, 100, 170, 300, 500)
        draw_scan(panels, [toy.run(5e6, region="natural", **toy.state_with(300, t, d))
                           for t in times], colour)
    for axes, label in zip(panels, ("pair fraction, 2 pairs / N", "density N / V over 2d",
                                    "susceptibility Q² / V over 2d")):
        axes.axhline(axes is not panels[0], color="grey", linestyle="--", label="dilute gas")
        axes.set(xscale="log", xlabel="t", ylabel=label)
    panels[1].set_yscale("log")
    panels[1].legend(loc="upper left")
    return figure
