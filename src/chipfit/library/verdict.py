"""A verdict on an answer or a layout, and its words."""

from __future__ import annotations

from dataclasses import dataclass, field

from chipfit.result import Result


@dataclass(frozen=True)
class Verdict:
    """The outcome of `check`. It is true if what was asked is proven.

    That is optimality, or with `legal_only=True` just that the layout is legal.

    Attributes:
        added: What the layout adds, or the number that the output claims.
        broken: A sentence for each rule that the layout breaks, or for what refutes the output.
        best: The chip's result, which may be a stopped one. None if the verdict needs none.
        claims_impossible: Whether the word `impossible` was judged, with no layout.
        claims_number: Whether a number was judged, with no layout.
        objection: Why the text is wrong for any chip, such as a word too many. Otherwise empty.
    """

    added: int
    broken: tuple[str, ...]
    best: Result | None
    claims_impossible: bool = False
    claims_number: bool = False
    objection: str = field(default="", compare=False, repr=False)

    @property
    def legal(self) -> bool:
        """Whether the layout keeps every rule, or the bare answer is not refuted."""
        return not self.broken

    @property
    def correct(self) -> bool | None:
        """Whether it is the optimum. None while that is not proven either way."""
        best = self.best
        if self.broken or self.objection:
            return False
        if best is None:
            return None
        if best.status != "stopped":
            return best.added == (None if self.claims_impossible else self.added)
        if self.claims_number or self.claims_impossible:
            return None
        if self.added == best.upper_bound:  # the layout is its own witness
            return True
        return False if self.added < (best.added or 0) else None

    def __bool__(self) -> bool:
        if self.best is None:  # a legal layout lacks one only if nothing but legality was asked
            return self.legal
        return self.correct is True

    def __str__(self) -> str:
        return describe(self, "CHIP")


def describe(verdict: Verdict, arguments: str) -> str:
    """Return the verdict in words. `arguments` name its chip in the commands that it suggests."""
    if verdict.objection:
        return f"wrong: {verdict.objection}"
    if verdict.claims_number:
        return _describe_number(verdict, arguments)
    if verdict.claims_impossible:
        return _describe_impossible(verdict, arguments)
    return _describe_layout(verdict)


def _describe_number(verdict: Verdict, arguments: str) -> str:
    best = verdict.best
    assert best is not None
    if verdict.added < 0 and best.status == "impossible":
        return verdict.broken[0]
    if verdict.broken:
        command = "explain" if _is_too_high(verdict.added, best) else "draw"
        return f"{verdict.broken[0]}; to see why: chipfit {command} {arguments}"
    if best.status == "stopped":
        return f"not proven: {verdict.added} may be right; {_known(best)}"
    return f"correct: the answer is {best}"


def _describe_impossible(verdict: Verdict, arguments: str) -> str:
    if verdict.best is None:
        return f"wrong: {verdict.broken[0]}; to see why: chipfit draw {arguments}"
    if verdict.best.status == "stopped":
        return "not proven: no legal layout was found, but there may be one"
    return "correct: the chip is impossible"


def _describe_layout(verdict: Verdict) -> str:
    if verdict.broken:
        return "\n".join(["illegal:", *(f"  {rule}" for rule in verdict.broken)])
    best, legal = verdict.best, f"legal: adds {verdict.added}"
    if best is None:
        return legal
    if verdict.correct:
        return f"{legal}, which is optimal"
    if verdict.correct is None:
        return f"{legal}; the optimum is not proven, but is at most {best.upper_bound}"
    if best.status == "stopped":
        return f"{legal}, but is not optimal: another layout adds {best.added}"
    return f"{legal}, {(best.added or 0) - verdict.added} short of the optimum {best.added}"


def _is_too_high(number: int, best: Result) -> bool:
    return best.upper_bound is None or number > best.upper_bound


def refutation(number: int, best: Result) -> tuple[str, ...]:
    if best.status == "impossible" and number < 0:
        return (f"wrong: {number}; the chip has no legal layout, so print the word impossible",)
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
