"""The paper's two tables, in Markdown, with its own values below ours."""
import math
from typing import Any, Optional

from runs import TABLE_1, TABLE_2, Run, Toy

REGIONS = {"0.102328,0.661723": ("194.6(4)", "134(4)", "-2.323(5)", "1998, 1790, 1083"),
           "0.0457066,1": ("194.7(4)", "133(3)", "-2.328(7)", "1907, 1212, 1812"),
           "0.0313807,2": ("195.5(3)", "137(3)", "-2.340(7)", "4629, 2607, 5475")}
UNBIASED = ("131.8(3)", "129(5)", "-0.4(6)e-5", "887, 322, 545")
PUBLISHED_1 = {"paper": ("202.4(2)", 7940, "199.7(4)", 7302, "193.1(4)", 2857),
               "unbiased": ("202.0(1)", 41058, "200.2(1)", 75115, "196.8(2)", 140683),
               "fast": ("",) * 6}


def with_error(estimate: dict[str, Any]) -> str:
    """As 195.26(12), with a star if the run was too short to trust the error."""
    error: Optional[float] = estimate["error"]
    if not error:
        return f"{estimate['mean']:.4g}*"
    digits = max(1 - math.floor(math.log10(error)), 0)
    text = f"{estimate['mean']:.{digits}f}({error * 10 ** digits:.0f})"
    return text if estimate["reliable"] else text + "*"


def tau(estimate: dict[str, Any]) -> str:
    return f"{float(format(estimate['tau'], '.3g')):.0f}" if estimate["tau"] else "?"


def row(*cells: Any) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def table(*rows: str) -> str:
    return "\n".join([rows[0], row(*["---"] * (rows[0].count("|") - 1)), *rows[1:]]) + "\n"


def row_of_table_2(label: str, run: Run) -> str:
    return row(label, *(with_error(run[name]) for name in ("N", "Q2", "action_per_particle")),
               ", ".join(tau(run[name]) for name in ("N", "Q2", "action")))


def table_2(toy: Toy) -> str:
    rows = [row("Moves, and region in R0", "N", "Q²", "S/N", "tau of N, Q², S")]
    for region, published in REGIONS.items():
        run = toy.run(2e8, moves="paper", region=region, **TABLE_2)
        rows += [row_of_table_2(f"`paper`, {region.replace(',', ' to ')}", run),
                 row("published", *published)]
    short = toy.run(3e6, moves="unbiased", warmup=1e5, **TABLE_2)
    long = toy.run(5e8, moves="unbiased", **TABLE_2)
    rows += [row_of_table_2("`unbiased`, 3e6 trials", short), row("published", *UNBIASED),
             row_of_table_2("`unbiased`, 5e8 trials", long)]
    fast = toy.run(5e7, moves="fast", **TABLE_2)
    limits = (f"{fast[name]['dilute_limit']:.6g}" for name in ("N", "Q2", "action_per_particle"))
    return table(*rows, row_of_table_2("`fast`", fast), row("dilute limit", *limits, ""))


def table_1(toy: Toy) -> str:
    rows = [row("Moves", "d", "V", "N", "published", "tau of N", "published")]
    for moves, trials in (("paper", 5e7), ("unbiased", 2e8), ("fast", 2e7)):
        for index, state in enumerate(TABLE_1):
            run = toy.run(trials, moves=moves, region="natural", warmup=trials / 20, **state)
            count, time = PUBLISHED_1[moves][2 * index:2 * index + 2]
            rows.append(row(f"`{moves}`", f"{state['d']:g}", state["volume"], with_error(run["N"]),
                            count, tau(run["N"]), time))
    return table(*rows)


def regions(toy: Toy) -> str:
    """The paper's claim that the small region mixes best, at Table 1's states."""
    names = ("small", "natural", "large")
    rows = [row("tau of N, `paper`", *names)]
    for state in TABLE_1[1:]:
        times = (toy.run(4e7, moves="paper", region=name, **state)["N"] for name in names)
        rows.append(row(f"t = 100, d = {state['d']:g}",
                        *(f"{tau(time)} ± {time['tau_error'] or 0:.0f}" for time in times)))
    return table(*rows)
