"""The `Verdict` that `check` returns, and the sentences that describe it."""

from __future__ import annotations

from dataclasses import dataclass, field

from chipfit.result import Result


@dataclass(frozen=True)
class Verdict:
    """The outcome of `check`.

    A verdict is true if the output or layout is proven right. With `legal_only=True`, it is true if
    the layout is legal. `str(verdict)` describes it in words.

    Attributes:
        added: The number of new components in the layout, or the number that the output claims.
            It is 0 if there is neither.
        broken: A sentence for each rule that the layout breaks, or one that says why the output is
            wrong. It is empty if no fault was found.
        best: The solver's result, which may be a stopped one. None if the verdict needs none.
        claims_impossible: True if the word `impossible` was judged, with no layout.
        claims_number: True if a number was judged, with no layout.
        objection: The reason that the text would be wrong for any chip, such as a word too many.
            It is empty if the text is well formed.
        legal: True if `broken` is empty.
        correct: True if the claim is proven optimal, False if it is proven wrong, and otherwise
            None.
    """

    added: int
    broken: tuple[str, ...]
    best: Result | None
    claims_impossible: bool = False
    claims_number: bool = False
    objection: str = field(default="", compare=False, repr=False)

    @property
    def legal(self) -> bool:
        """True if the layout obeys every rule, or if a bare answer has not been refuted."""
        return not self.broken

    @property
    def correct(self) -> bool | None:
        """True if the claim is proven optimal, False if it is proven wrong, and otherwise None."""
        best = self.best
        if self.broken or self.objection:
            return False
        if best is None:
            return None
        if best.status != "stopped":
            return best.added == (None if self.claims_impossible else self.added)
        if self.claims_number or self.claims_impossible:  # a refuted answer would be in `broken`
            return None
        if self.added == best.upper_bound:  # a legal layout that meets the bound is optimal
            return True
        return False if self.added < (best.added or 0) else None

    def __bool__(self) -> bool:
        if self.best is None:  # either a fault was found, or only legality was asked about
            return self.legal
        return self.correct is True

    def __str__(self) -> str:
        return describe(self, "CHIP")


def describe(verdict: Verdict, arguments: str) -> str:
    """Return the verdict in words.

    `arguments` names the chip in a suggested command, as `a.in --case 2` does in
    `chipfit explain a.in --case 2`.
    """
    if verdict.objection:
        return f"wrong: {verdict.objection}"
    if verdict.claims_number:
        return _describe_number(verdict, arguments)
    if verdict.claims_impossible:
        return _describe_impossible(verdict, arguments)
    return _describe_layout(verdict)


def _describe_number(verdict: Verdict, arguments: str) -> str:
    """Return the words for a verdict on a number with no layout."""
    best = verdict.best
    assert best is not None
    if verdict.added < 0 and best.status == "impossible":
        return verdict.broken[0]
    if verdict.broken:
        command = "explain" if _is_too_high(verdict.added, best) else "draw"
        return f"{verdict.broken[0]}; to see why: chipfit {command} {arguments}"
    if best.status == "stopped":
        return f"not proven: {verdict.added} may be right; {_describe_bounds(best)}"
    return f"correct: the answer is {best}"


def _describe_impossible(verdict: Verdict, arguments: str) -> str:
    """Return the words for a verdict on the answer `impossible`."""
    if verdict.best is None:
        return f"wrong: {verdict.broken[0]}; to see why: chipfit draw {arguments}"
    if verdict.best.status == "stopped":
        return "not proven: no legal layout was found, but there may be one"
    return "correct: the chip is impossible"


def _describe_layout(verdict: Verdict) -> str:
    """Return the words for a verdict on a layout."""
    if verdict.broken:
        return "\n".join(["illegal:", *(f"  {rule}" for rule in verdict.broken)])
    best = verdict.best
    legal = f"legal: adds {verdict.added}"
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
    """Return whether `best` proves that no legal layout adds as many as `number`."""
    return best.upper_bound is None or number > best.upper_bound


def refutation(number: int, best: Result) -> tuple[str, ...]:
    """Return the one sentence by which `best` refutes the answer `number`, or () if it does not."""
    if best.status == "impossible" and number < 0:
        return (f"wrong: {number}; the chip has no legal layout, so print the word impossible",)
    if best.status == "impossible":
        return (f"too high: {number}, but the chip is impossible",)
    if _is_too_high(number, best):
        return (f"too high: {number}, but {_describe_bounds(best)}",)
    if number < (best.added or 0):
        return (f"too low: {number}, but {_describe_bounds(best)}",)
    return ()


def _describe_bounds(best: Result) -> str:
    """Return a clause that gives the answer or, after a stopped run, its bounds."""
    if best.status != "stopped":
        return f"the answer is {best}"
    lower = "impossible or" if best.added is None else f"at least {best.added} and"
    return f"the answer is {lower} at most {best.upper_bound}"
