"""BLAS's threads gain nothing on arrays this small, and are very slow on a busy machine."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from typing import Any


def on_one_thread(steps: Iterator[int]) -> Iterator[int]:
    """The caller's own setting is back between steps."""
    if not (blas := _blas()):
        yield from steps
        return
    while True:
        with blas.limit(limits=1):
            work = next(steps, None)
        if work is None:
            return
        yield work


@cache
def _blas() -> Any:
    try:
        return import_module("threadpoolctl").ThreadpoolController().select(user_api="blas")
    except (ImportError, OSError):
        return None
