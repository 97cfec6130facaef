"""A verdict on an answer or a layout, and its words."""

from __future__ import annotations

from dataclasses import dataclass, field

from chipfit.result import Result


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


def _is_too_high(number: int, best: Result) -> bool:
    return best.upper_bound is None or number > best.upper_bound


def refutation(number: int, best: Result) -> tuple[str, ...]:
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
