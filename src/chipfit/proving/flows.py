"""The weights behind what flows and circulations have found."""

from __future__ import annotations

from chipfit.proving.script import TOTAL, Script, bus_name
from chipfit.solver.bitsets import members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.monitor import Monitor
from chipfit.solver.relaxation import Terms
from chipfit.solver.rules import Rules


def write_caps(script: Script, caps: list[int], most: int) -> None:
    side = "rows" if sum(caps[: script.size]) <= most else "columns"
    script.bound({TOTAL: 1}, most, {side: 1})


def write_minimum_cut(script: Script, cut: int, most: int) -> None:
    """Each component lies in a line of the `cut`, or else is counted with its row's slots."""
    weights = {n: (n < script.size) - (cut >> n & 1) for n in range(2 * script.size)}
    script.bound({TOTAL: 1}, most, {"rows": 1} | script.named(weights))


def write_weights(script: Script, lines: Terms, buses: Terms, divisor: int, most: int) -> None:
    """With `divisor` times the rows' sum they bound the total. With 0 they are absurd."""
    weights = script.named(lines) | {bus_name(row): weight for row, weight in buses.items()}
    if divisor:
        script.bound({TOTAL: 1}, most, {"rows": divisor} | weights, divisor)
    else:
        script.contradiction(weights)


def write_fixed_columns(
    script: Script, rules: Rules, listed: list[int], upper: list[int], most: int
) -> None:
    """The buses are only caps now. So there is a small cut, or the columns cannot be filled."""
    script.add("heat")
    wanted = [upper[line] if line in listed else old for line, old in enumerate(rules.old)]
    caps = rules.caps_at_supply(upper, wanted)
    if not rules.old_fit_under(caps):
        return
    total, too_small, unfilled = Flow(rules, Monitor().tick).bottlenecks(wanted, caps)
    if total <= most:
        write_minimum_cut(script, too_small, most)
    else:
        weights = {line: -1 if line < rules.size else 1 for line in members(unfilled)}
        script.contradiction(script.named(weights))
