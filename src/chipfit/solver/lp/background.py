"""Compiled code hides or swallows Ctrl-C, so it runs on a thread of its own."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event, Thread

TICK_SECONDS = 0.02
PARTING_SECONDS = 3  # an import cannot be cancelled, and may hang


def run_aside(
    action: Callable[[], object], tick: Callable[[], None], cancel: Callable[[], object]
) -> None:
    """Wait for `action`. If Ctrl-C or `tick` ends the wait, `cancel` it and wait for that."""
    done, failures = Event(), list[Exception]()

    def run() -> None:
        try:
            action()
        except Exception as failure:
            failures.append(failure)
        finally:
            done.set()

    worker = Thread(target=run, daemon=True)
    try:
        try:
            worker.start()
        except RuntimeError:  # some Pythons start no thread once the main one has ended
            run()
        while not done.wait(TICK_SECONDS):
            tick()
    except BaseException:
        cancel()
        raise
    finally:
        if worker.ident is not None:
            worker.join(PARTING_SECONDS)
    if failures:
        raise failures[0]
