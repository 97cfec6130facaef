"""Compare chipfit's layout after a time limit with the best that any peer finds in that time.

python benchmark/stopped.py [--quick]
"""

from __future__ import annotations

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from measure import PEERS_SCRIPT, chips_in
from peers import PEERS
from report import table

import chipfit

SECONDS = 2
SIZE = 450
SEEDS = 10
FAMILIES = "medley", "shaped", "deep", "circulant"


class Stop(NamedTuple):
    """The result of a run that the time limit stopped.

    `added` and `peers` are the new components in chipfit's layout and in the best peer's, or None
    without a layout. `bound` is chipfit's proven upper bound, and `seconds` its process's time.
    """

    added: int | None
    peers: int | None
    bound: int
    seconds: float


def stop_on(text: str) -> Stop | None:
    """Run chipfit and the peers under the time limit. Return None if chipfit solves the chip.

    A peer gets the whole time limit after it has built its model.
    """
    start = time.perf_counter()
    options = "--json", "--empty-bus=free", f"--time-limit={SECONDS}"
    ours = json.loads(_output(text, "-m", "chipfit", *options))
    seconds = time.perf_counter() - start
    if ours["status"] != "stopped":
        return None
    words = [_output(text, PEERS_SCRIPT, peer, str(SECONDS)).split()[-1] for peer in PEERS]
    best = max((int(word) for word in words if word.isdigit()), default=None)
    return Stop(ours["added"], best, ours["upper_bound"], seconds)


def stopped_row(name: str, texts: list[str]) -> dict[str, str]:
    """Return the table's row for the chips of one kind."""
    stops = list(filter(None, map(stop_on, texts)))
    print(name, *stops, sep="\n  ", file=sys.stderr)
    leads = [(stop.added or 0) - (stop.peers or 0) for stop in stops]
    return {
        "chips": f"{name} ({len(texts)})",
        "stopped": str(len(stops)),
        "chipfit adds, % of the bound": _percent([(stop.added, stop.bound) for stop in stops]),
        "the best peer adds": _percent([(stop.peers, stop.bound) for stop in stops]),
        "ahead, behind": f"{sum(lead > 0 for lead in leads)}, {sum(lead < 0 for lead in leads)}",
        "longest s": f"{max(stop.seconds for stop in stops):.2f}" if stops else "",
    }


def stopped_table(*, quick: bool) -> str:
    unproven = chips_in(Path(__file__).with_name("unproven"))[: 1 if quick else None]
    kinds = {"unproven": [path.read_text() for path in unproven]}
    for family in FAMILIES:
        seeds = range(1, 1 + (1 if quick else SEEDS))
        kinds[f"{family}, N = {SIZE}"] = [chipfit.generate(SIZE, seed, family) for seed in seeds]
    return table([stopped_row(name, texts) for name, texts in kinds.items()])


def _percent(runs: list[tuple[int | None, int]]) -> str:
    """Return a cell with the mean percentage of the bound, and the worst in brackets.

    A run is a pair (added, bound). One with no layout counts as 0.
    """
    parts = [100 * (added or 0) / max(bound, 1) for added, bound in runs]
    return f"{sum(parts) / len(parts):.0f} ({min(parts):.0f})" if parts else ""


def _output(text: str, *arguments: str) -> str:
    command = [sys.executable, *arguments]
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True).stdout


if __name__ == "__main__":
    print(stopped_table(quick="--quick" in sys.argv))
