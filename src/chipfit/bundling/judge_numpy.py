"""What `bundle --numpy` adds to the judge's program."""

from __future__ import annotations

from chipfit.solver.lp.batch.loading import NumpyEngines


class JudgeEngines(NumpyEngines):
    """A judge may forbid threads, and counts the time of each."""

    def load_numpy(self) -> None:
        from os import environ

        for library in "OPENBLAS", "OMP", "MKL":
            environ[f"{library}_NUM_THREADS"] = "1"
        environ["VECLIB_MAXIMUM_THREADS"] = "1"
        super().load_numpy()
