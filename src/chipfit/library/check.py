"""`check`: whether an answer is right or a layout legal, and how far it is from the optimum."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Integral

from chipfit.checking.legality import broken_rules
from chipfit.library.solve import solve
from chipfit.model.chip import NEW, Chip, rows_of
from chipfit.reading.layouts import parse_layout
from chipfit.result import Result
from chipfit.solver.clock import seconds_of


@dataclass(frozen=True)
class Verdict:
    """What a layout adds, the rules that it breaks, and if none, the chip's `best` result.

    An answer may come with no layout: it `claims_impossible`, or `claims_number`, which is then
    `added`. In that case `legal` means that it is not refuted.
    """

    added: int
    broken: tuple[str, ...]
    best: Result | None
    claims_impossible: bool = False
    claims_number: bool = False

    @property
    def legal(self) -> bool:
        return not self.broken

    def __str__(self) -> str:
        if self.claims_number:
            return describe_number(self, "CHIP")
        if self.claims_impossible:
            if self.best is None:
                return f"wrong: {self.broken[0]}"
            if self.best.status == "stopped":
                return "not proven: no legal layout was found, but there may be one"
            return "correct: the chip is impossible"
        if self.best is None:
            return "\n".join(["illegal:", *(f"  {rule}" for rule in self.broken)])
        bound = self.best.upper_bound or 0
        if self.best.status == "stopped":
            return f"legal: adds {self.added}; the optimum is not proven, but is at most {bound}"
        if bound == self.added:
            return f"legal: adds {self.added}, which is optimal"
        return f"legal: adds {self.added}, {bound - self.added} short of the optimum {bound}"


def describe_number(verdict: Verdict, arguments: str) -> str:
    """The verdict on a bare number. `arguments` name its chip on a command line."""
    best = verdict.best
    assert best is not None
    if verdict.broken:
        command = "explain" if _is_too_high(verdict.added, best) else "draw"
        return f"{verdict.broken[0]}; to see why: chipfit {command} {arguments}"
    if best.status == "stopped":
        return f"not proven: {verdict.added} may be right; {_known(best)}"
    return f"correct: the answer is {best}"


def check(
    chip: Chip,
    layout: str | bytes | int | Iterable[Iterable[str]],
    *,
    time_limit: float | None = None,
    progress: Callable[[Result], object] | None = None,
) -> Verdict:
    """Judge a layout, given as rows or as text, or a bare answer, against a `solve`."""
    seconds_of(time_limit)  # an illegal layout needs no solve, which would check it
    if isinstance(layout, int | Integral):
        layout = str(layout)
    text = layout if isinstance(layout, str | bytes) else "\n".join(rows_of("layout", layout))
    rows, claimed = parse_layout(text, chip.size)
    if rows is None:
        found = solve(chip, time_limit=time_limit, progress=progress)
        if isinstance(claimed, int):
            return Verdict(claimed, _refutation(claimed, found), found, claims_number=True)
        if found.added is None:
            return Verdict(0, (), found, claims_impossible=True)
        refutation = f"the answer line says impossible, but a legal layout adds {found.added}"
        return Verdict(0, (refutation,), None, claims_impossible=True)
    added = sum(row.count(NEW) for row in rows)
    broken = broken_rules(chip, rows)
    if claimed not in (None, added):
        broken.append(f"the answer line says {claimed}, but the layout adds {added}")
    best = None if broken else solve(chip, time_limit=time_limit, progress=progress)
    return Verdict(added, tuple(broken), best)


def _is_too_high(number: int, best: Result) -> bool:
    return best.upper_bound is None or number > best.upper_bound


def _refutation(number: int, best: Result) -> tuple[str, ...]:
    if best.status == "impossible":
        return (f"too high: {number}, but the chip is impossible",)
    if _is_too_high(number, best):
        return (f"too high: {number}, but {_known(best)}",)
    if number < (best.added or 0):
        return (f"too low: {number}, but {_known(best)}",)
    return ()


def _known(best: Result) -> str:
    if best.status != "stopped":
        return f"the answer is {best}"
    least = "impossible or" if best.added is None else f"at least {best.added} and"
    return f"the answer is {least} at most {best.upper_bound}"
