"""What `--verbose` writes to standard error."""

from __future__ import annotations

from chipfit.cli.streams import show

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.library.statistics import Entry
    from chipfit.result import Result


def show_event(event: Entry) -> None:
    methods = event["methods"]
    if (steps := sum(methods.values())) == 1:
        source = f"by {', '.join(methods)}"
    else:
        source = f"in {steps} steps: " + ", ".join(f"{n} by {name}" for name, n in methods.items())
    found = "impossible" if event["added"] is None else f"{event['kind']} {event['added']}"
    show(f"{event['seconds']:8.3f} s  {found} {source}\n")


def show_searches(result: Result) -> None:
    if not (statistics := result.statistics):
        return
    if searches := statistics["searches"]:
        show(f"{'search':8}{'work':>14}{'nodes':>14}{'seconds':>10}\n")
    for row in searches:
        show(f"{row['name']:8}{row['work']:14,}{row['nodes']:14,}{row['seconds']:10.3f}\n")
    show(f"{statistics['seconds']:.3f} s in all{'' if searches else ', with no search'}\n")
