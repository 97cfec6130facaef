"""The engines of a run that may load NumPy."""

from __future__ import annotations

from chipfit.solver.lp.engines import Engines
from chipfit.solver.tuning import BATCH_SPEEDUP, NUMPY_ADDRESS_BYTES, NUMPY_LOADING_WORK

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
        if self.speedup == 1:  # loading is paid for first, so that a rival may end the run before
            self.speedup = BATCH_SPEEDUP
            return iter([NUMPY_LOADING_WORK])
        try:
            if not self.is_loaded:
                self.load_numpy()
                self.is_loaded = True
            from chipfit.solver.lp.batch.search import Batch

            return Batch(tree, tree.root).steps()
        except Exception:
            self.has_failed, self.speedup = True, 1
            return None

    def load_numpy(self) -> None:
        """BLAS ends the process if it is refused memory, so it takes that while there is room."""
        bytes(NUMPY_ADDRESS_BYTES)  # which maps them, and touches none
        import numpy

        square = numpy.ones((256, 256), numpy.float32)  # smaller products need no buffer
        square @ square
