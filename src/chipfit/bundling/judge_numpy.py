"""What `bundle --numpy` adds to the judge's program."""

from __future__ import annotations

from chipfit.solver.library import Library

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.library import Libraries


def with_numpy() -> Libraries:
    return {"numpy": Library("numpy", import_batch)}


def import_batch() -> type:
    """A judge may forbid threads, and counts the time of each."""
    from os import environ

    for library in "OPENBLAS", "OMP", "MKL":
        environ[f"{library}_NUM_THREADS"] = "1"
    environ["VECLIB_MAXIMUM_THREADS"] = "1"
    from chipfit.solver.lp.batch.search import Batch

    return Batch
