"""Tables and a plot from the runs of a benchmark."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from measure import Run

NAMES = {"chipfit": "chipfit", "highs": "HiGHS", "scip": "SCIP", "cpsat": "CP-SAT"}


@dataclass(frozen=True)
class Race:
    """Every contender's run on one chip."""

    group: str
    family: str
    size: int
    runs: dict[str, Run]

    def fastest_peer(self) -> float:
        return min(run.seconds for name, run in self.runs.items() if name != "chipfit")

    def ratio(self) -> float:
        return self.fastest_peer() / self.runs["chipfit"].seconds


def tables(races: list[Race]) -> Iterator[str]:
    """One table for each source and size, in Markdown."""
    for group, size in dict.fromkeys((race.group, race.size) for race in races):
        chosen = [race for race in races if (race.group, race.size) == (group, size)]
        yield f"### {group}, N = {size}\n"
        headings = [*(f"{name} s" for name in NAMES.values()), "times faster"]
        headings += ["solve only s: chipfit", "best peer", "MB: chipfit", "leanest peer"]
        yield "| family | chips | " + " | ".join(headings) + " |"
        yield "| --- " * (len(headings) + 2) + "|"
        for family in sorted({race.family for race in chosen}):
            yield _row(family, [race for race in chosen if race.family == family])
        yield _row("**all**", chosen) + "\n"


def _row(label: str, races: list[Race]) -> str:
    cells = [label, str(len(races))]
    for name in NAMES:
        stopped = any(race.runs[name].answer is None for race in races)
        cells.append(_spread([race.runs[name].seconds for race in races], max) + "+" * stopped)
    peers = [[run for name, run in race.runs.items() if name != "chipfit"] for race in races]
    cells += [
        _spread([race.ratio() for race in races], min),
        _spread([race.runs["chipfit"].solve_seconds for race in races], max),
        _spread([min(run.solve_seconds for run in runs) for runs in peers], max),
        f"{max(race.runs['chipfit'].megabytes for race in races):.0f}",
        f"{max(min(run.megabytes for run in runs) for runs in peers):.0f}",
    ]
    return "| " + " | ".join(cells) + " |"


def _spread(values: list[float], worst: Callable[[list[float]], float]) -> str:
    """The geometric mean, and in brackets the worst."""
    mean = _number(geometric_mean(values))
    return f"{mean} ({_number(worst(values))})" if len(values) > 1 else mean


def _number(value: float) -> str:
    return f"{value:.{3 if value < 0.1 else 2 if value < 1 else 1}f}"


def plot(races: list[Race], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 5), layout="constrained")
    axes = figure.subplots()
    for size in sorted({race.size for race in races}):
        chosen = [race for race in races if race.size == size]
        peers = [race.fastest_peer() for race in chosen]
        ours = [race.runs["chipfit"].seconds for race in chosen]
        axes.loglog(peers, ours, "o", alpha=0.6, markersize=5, label=f"N = {size}")
    for times, style in (1, "-"), (4, "--"), (10, ":"):
        label = "as fast" if times == 1 else f"{times} times faster"
        axes.axline((0.2, 0.2 / times), (1, 1 / times), color="grey", linestyle=style, label=label)
    axes.set_xlabel("the fastest of HiGHS, SCIP and CP-SAT on the chip (s)")
    axes.set_ylabel("chipfit (s)")
    axes.set_title("Whole-process time, one point for each chip")
    axes.legend()
    figure.savefig(path, dpi=110)
