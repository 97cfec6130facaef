"""`check`: whether an answer is right or a layout legal, and how far it is from the optimum."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from numbers import Integral

from chipfit.checking.legality import broken_rules
from chipfit.library.solve import solve
from chipfit.model.chip import NEW, Chip, rows_of
from chipfit.reading.layouts import Claim, parse_claim
from chipfit.result import Result
from chipfit.solver.clock import OutOfTimeError, seconds_of


@dataclass(frozen=True)
class Verdict:
    """What a layout adds, the rules that it breaks, and if none, the chip's `best` result.

    An answer may come with no layout: it `claims_impossible`, or `claims_number`, which is then
    `added`. In that case `legal` means that it is not refuted, and `objection` says why a judge
    would reject its text all the same, if one would.
    """

    added: int
    broken: tuple[str, ...]
    best: Result | None
    claims_impossible: bool = False
    claims_number: bool = False
    objection: str = field(default="", compare=False, repr=False)

    @property
    def legal(self) -> bool:
        return not self.broken

    def __str__(self) -> str:
        return describe(self, "CHIP")


def describe(verdict: Verdict, arguments: str) -> str:
    """`arguments` name its chip on a command line."""
    if verdict.claims_number:
        text = _describe_number(verdict, arguments)
    else:
        text = (_describe_impossible if verdict.claims_impossible else _describe_layout)(verdict)
    return f"{text}; but {verdict.objection}" if verdict.objection and verdict.legal else text


def _describe_number(verdict: Verdict, arguments: str) -> str:
    best = verdict.best
    assert best is not None
    if verdict.broken:
        command = "explain" if _is_too_high(verdict.added, best) else "draw"
        return f"{verdict.broken[0]}; to see why: chipfit {command} {arguments}"
    if best.status == "stopped":
        return f"not proven: {verdict.added} may be right; {_known(best)}"
    return f"correct: the answer is {best}"


def _describe_impossible(verdict: Verdict) -> str:
    if verdict.best is None:
        return f"wrong: {verdict.broken[0]}"
    if verdict.best.status == "stopped":
        return "not proven: no legal layout was found, but there may be one"
    return "correct: the chip is impossible"


def _describe_layout(verdict: Verdict) -> str:
    if verdict.best is None:
        return "\n".join(["illegal:", *(f"  {rule}" for rule in verdict.broken)])
    added, bound = verdict.added, verdict.best.upper_bound or 0
    if verdict.best.status == "stopped":
        return f"legal: adds {added}; the optimum is not proven, but is at most {bound}"
    if bound == added:
        return f"legal: adds {added}, which is optimal"
    return f"legal: adds {added}, {bound - added} short of the optimum {bound}"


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
    return Checking(chip, parse_claim(text, chip.size)).run(time_limit, progress)


class Checking:
    """A solve that is not soon over ends at its first report that refutes the claim."""

    def __init__(self, chip: Chip, claim: Claim) -> None:
        self.chip = chip
        self.claim = claim
        self.added = "".join(claim.layout or ()).count(NEW)

    def run(self, time_limit: float | None, progress: Callable[[Result], object] | None) -> Verdict:
        layout, answer, _ = self.claim
        if layout is not None:
            broken = broken_rules(self.chip, layout)
            if answer not in (None, self.added):
                broken.append(f"the answer line says {answer}, but the layout adds {self.added}")
            if broken:
                return Verdict(self.added, tuple(broken), None)
            return self.verdict(solve(self.chip, time_limit=time_limit, progress=progress))

        def report(so_far: Result) -> None:
            if not self.verdict(so_far).legal:
                raise OutOfTimeError  # no more time is needed
            if progress:
                progress(so_far)

        return self.verdict(solve(self.chip, time_limit=time_limit, progress=report))

    def verdict(self, best: Result) -> Verdict:
        """On a bare answer or a legal layout."""
        layout, answer, objection = self.claim
        if layout is not None:
            return Verdict(self.added, (), best)
        if isinstance(answer, int):
            refutation = _refutation(answer, best)
            return Verdict(answer, refutation, best, claims_number=True, objection=objection)
        if best.added is None:
            return Verdict(0, (), best, claims_impossible=True, objection=objection)
        fault = f"the answer line says impossible, but a legal layout adds {best.added}"
        return Verdict(0, (fault,), None, claims_impossible=True)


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
