"""What `bundle --numpy` adds to the judge's program."""

from __future__ import annotations

from chipfit.solver.accelerator import Accelerator, Accelerators


def with_numpy() -> Accelerators:
    return {"numpy": Accelerator(import_batch)}


def import_batch() -> type:
    """A judge may forbid threads, and counts the time of each."""
    from os import environ

    for library in "OPENBLAS", "OMP", "MKL":
        environ[f"{library}_NUM_THREADS"] = "1"
    environ["VECLIB_MAXIMUM_THREADS"] = "1"
    from chipfit.solver.lp.batch.search import Batch

    return Batch
