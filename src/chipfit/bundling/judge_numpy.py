"""The code that `bundle --numpy` adds to the submission, so that it can load NumPy."""

from __future__ import annotations

from chipfit.solver.accelerator import Accelerator, Accelerators


def with_numpy() -> Accelerators:
    """Return the optional libraries that the solver may load, by name: here, only NumPy."""
    return {"numpy": Accelerator(import_numpy, import_batch)}


def import_numpy() -> type:
    """Import NumPy with one thread. A judge may forbid threads, and counts the time of each."""
    from os import environ

    for library in "OPENBLAS", "OMP", "MKL":
        environ[f"{library}_NUM_THREADS"] = "1"
    environ["VECLIB_MAXIMUM_THREADS"] = "1"
    from numpy import ndarray  # an empty folder named numpy can be imported too, but lacks this

    return ndarray


def import_batch() -> type:
    """Import and return the class that runs branch and cut on NumPy's arrays."""
    from chipfit.solver.lp.batch.search import Batch

    return Batch
