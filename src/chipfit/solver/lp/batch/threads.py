"""BLAS's threads gain nothing on arrays this small, and are very slow on a busy machine."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from typing import Any

from chipfit.solver.lp.batch.stepping import each_within


def on_one_thread(steps: Iterator[int]) -> Iterator[int]:
    """The caller's own setting is back between steps."""
    blas = _blas()
    return each_within(lambda: blas.limit(limits=1), steps) if blas else steps


@cache
def _blas() -> Any:
    try:
        return import_module("threadpoolctl").ThreadpoolController().select(user_api="blas")
    except (ImportError, OSError):
        return None
