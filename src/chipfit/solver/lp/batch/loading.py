"""The engines of a run that may load NumPy."""

from __future__ import annotations

from chipfit.solver.lp.engines import Engines
from chipfit.solver.tuning import BATCH_SPEEDUP, NUMPY_ADDRESS_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from chipfit.solver.lp.branching import BranchAndBound


class NumpyEngines(Engines):
    """If NumPy fails once, for whatever reason, the plain search does the rest of the run."""

    has_failed = False
    is_loaded = False  # by this run: what else the process has loaded must not matter

    def batch(self, tree: BranchAndBound) -> Iterator[int] | None:
        from chipfit.solver.lp.counts.tableau import Tableau

        if self.has_failed or not isinstance(tree.root, Tableau):
            return None
        try:
            if not self.is_loaded:
                bytes(NUMPY_ADDRESS_BYTES)  # BLAS would end the process if these were refused
                self.load_numpy()
                self.is_loaded = True
            from chipfit.solver.lp.batch.search import Batch

            batch = Batch(tree, tree.root)
        except Exception:
            self.has_failed, self.speedup = True, 1
            return None
        self.speedup = BATCH_SPEEDUP
        return batch.steps()

    def load_numpy(self) -> None:
        __import__("numpy")
