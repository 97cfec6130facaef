"""A library that fails is given up, and a fault in our own code is not hidden."""

import pytest

from chipfit.solver.accelerator import Accelerator


def raising(error):
    def fail(*_):
        raise error("on purpose")

    return fail


def started(accelerator):
    steps = accelerator.start()
    next(steps)  # the work that pays for the loading
    with pytest.raises(StopIteration) as ending:
        next(steps)
    return ending.value.value


def test_a_library_that_works_is_used():
    assert started(Accelerator(lambda: None, lambda: list)) == []


@pytest.mark.parametrize("error", [ImportError, OSError, ValueError, TypeError, AttributeError])
def test_a_library_that_cannot_be_imported_is_given_up(error):
    accelerator = Accelerator(raising(error), lambda: list)
    assert (started(accelerator), accelerator.has_failed) == (None, True)


@pytest.mark.parametrize("error", [MemoryError, OSError, RuntimeError])
def test_a_library_that_cannot_start_is_given_up(error):
    accelerator = Accelerator(lambda: None, lambda: raising(error))
    assert (started(accelerator), accelerator.has_failed) == (None, True)


@pytest.mark.parametrize("error", [TypeError, AttributeError, NameError, IndexError, ValueError])
def test_a_fault_in_our_module_or_its_constructor_shows(error):
    for importer in raising(error), lambda: raising(error):
        with pytest.raises(error, match="on purpose"):
            started(Accelerator(lambda: None, importer))
