"""Tables and a plot from the runs of a benchmark."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from measure import Run

JUDGE_SECONDS = 1


@dataclass(frozen=True)
class Proving:
    """The seconds of two commands on one chip, and the size of its proof."""

    prove: float
    verify: float
    kilobytes: float


@dataclass(frozen=True)
class Race:
    """The contenders' best runs on one chip.

    `peer` is the fastest general solver, `example` the C++ example, and `baseline` chipfit at
    another commit.
    """

    group: str
    size: int
    ours: Run
    peer: Run
    example: Run | None
    baseline: Run | None
    proving: Proving | None

    def ratio(self) -> float:
        """Return how many times faster chipfit was than the fastest peer."""
        return self.peer.seconds / self.ours.seconds


def speed_table(races: list[Race]) -> str:
    return _by_group(races, _speed)


def proof_table(races: list[Race]) -> str:
    return _by_group([race for race in races if race.proving], _proofs)


def table(rows: list[dict[str, str]]) -> str:
    """Return the `rows` as a Markdown table, whose headings are their keys."""
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)] if rows else []
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _by_group(races: list[Race], cells: Callable[[list[Race]], dict[str, str]]) -> str:
    """Return a table with a row for each kind and size, whose columns come from `cells`.

    A size that has several kinds also gets a row for all of them together.
    """
    groups: dict[str, list[Race]] = {}
    for size in sorted({race.size for race in races}):
        of_size = [race for race in races if race.size == size]
        for race in of_size:
            groups.setdefault(f"{race.group}, N = {size}", []).append(race)
        if len({race.group for race in of_size}) > 1:
            groups[f"**all, N = {size}**"] = of_size
    return table(
        [{"chips": f"{name} ({len(group)})"} | cells(group) for name, group in groups.items()]
    )


def _speed(races: list[Race]) -> dict[str, str]:
    """Return the cells of one row of the table of solving."""
    cells = {
        "chipfit s": _seconds([race.ours for race in races]),
        "fastest peer s": _seconds([race.peer for race in races]),
        "times faster": spread([race.ratio() for race in races], min),
        "behind": str(sum(race.ratio() < 1 for race in races)),
        f"over {JUDGE_SECONDS} s": str(sum(race.ours.seconds > JUDGE_SECONDS for race in races)),
        "MB": f"{max(race.ours.megabytes for race in races):.0f}",
    }
    examples = [(race.example, race.ours.answer) for race in races if race.example]
    late = sum(run.seconds > JUDGE_SECONDS for run, _ in examples)
    wrong = sum(None not in (run.answer, right) and run.answer != right for run, right in examples)
    cells["C++ example s"] = _seconds([run for run, _ in examples]) if examples else ""
    cells[f"it: over {JUDGE_SECONDS} s, wrong"] = f"{late}, {wrong}" if examples else ""
    pairs = [(race.baseline, race.ours) for race in races if race.baseline]
    if pairs:
        gains = [baseline.seconds / ours.seconds for baseline, ours in pairs]
        stopped = any(baseline.answer is None for baseline, _ in pairs)
        cells["times faster than the baseline"] = spread(gains, min) + ("+" if stopped else "")
    return cells


def _proofs(races: list[Race]) -> dict[str, str]:
    """Return the cells of one row of the table of proving."""
    runs = [race.proving for race in races if race.proving]
    leads = [race.peer.seconds / race.proving.verify for race in races if race.proving]
    return {
        "prove s": spread([run.prove for run in runs], max),
        "verify s": spread([run.verify for run in runs], max),
        "times faster than the peer's solve": spread(leads, min),
        "proof KB": spread([run.kilobytes for run in runs], max),
    }


def _seconds(runs: list[Run]) -> str:
    """Return a cell for the times of `runs`, marked with + if any was cut off."""
    stopped = any(run.answer is None for run in runs)
    return spread([run.seconds for run in runs], max) + ("+" if stopped else "")


def spread(values: list[float], worst: Callable[[list[float]], float]) -> str:
    """Return a cell with the geometric mean of `values`, and the worst of them in brackets."""
    mean = _number(geometric_mean(values))
    return f"{mean} ({_number(worst(values))})" if len(values) > 1 else mean


def _number(value: float) -> str:
    decimals = 3 if value < 0.1 else 2 if value < 1 else 1
    return f"{value:.{decimals}f}"


def plot(races: list[Race], path: Path) -> None:
    """Save a scatter plot of chipfit's time against the fastest peer's."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 5), layout="constrained")
    axes = figure.subplots()
    for size in sorted({race.size for race in races}):
        chosen = [race for race in races if race.size == size]
        peers = [race.peer.seconds for race in chosen]
        ours = [race.ours.seconds for race in chosen]
        axes.loglog(peers, ours, "o", alpha=0.6, markersize=5, label=f"N = {size}")
    for times, style in (1, "-"), (4, "--"), (10, ":"):
        label = "as fast" if times == 1 else f"{times} times faster"
        axes.axline((0.2, 0.2 / times), (1, 1 / times), color="grey", linestyle=style, label=label)
    axes.set_xlabel("the fastest of HiGHS, SCIP and CP-SAT on the chip (s)")
    axes.set_ylabel("chipfit (s)")
    axes.set_title("Whole-process time, one point for each chip")
    axes.legend()
    figure.savefig(path, dpi=110)
