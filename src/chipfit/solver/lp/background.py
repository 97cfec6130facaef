"""A way to run compiled code so that Ctrl-C and time limits can still interrupt it.

Compiled code delays or swallows Ctrl-C. It therefore runs on a thread of its own, while the calling
thread waits in Python.
"""

from __future__ import annotations

from collections.abc import Callable
from threading import Event, Thread

TICK_SECONDS = 0.02  # between two calls of `tick`
MAX_JOIN_SECONDS = 3  # the wait is limited because an import cannot be cancelled, and may hang


def run_interruptibly(
    action: Callable[[], object], tick: Callable[[], None], cancel: Callable[[], object]
) -> None:
    """Run `action` on another thread, and call `tick` regularly until it is done.

    `tick` may raise, as it does at a time limit. If that or Ctrl-C ends the wait, `cancel` is
    called and the thread gets a short time to finish. An exception from `action` is raised again in
    the calling thread.
    """
    done = Event()
    failures: list[Exception] = []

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
        except RuntimeError:  # some Pythons start no thread after the main thread has ended
            run()
        while not done.wait(TICK_SECONDS):
            tick()
    except BaseException:
        cancel()
        raise
    finally:
        if worker.ident is not None:
            worker.join(MAX_JOIN_SECONDS)
    if failures:
        raise failures[0]
