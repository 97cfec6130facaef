"""Ctrl-C, SIGTERM and SIGHUP. Each stops the work, and leaves time to report and save it.

A terminal that closes sends SIGHUP. Under `nohup` that stays ignored, and the run goes on.
"""

from __future__ import annotations

import signal
from time import monotonic
from typing import Any

ECHO_SECONDS = 1  # `timeout` signals the command, and then the command's whole group
HANG_UP = getattr(signal, "SIGHUP", signal.SIGTERM)  # Windows has none


class Stops:
    """While it is entered, a signal raises KeyboardInterrupt. `number` is the first one's."""

    def __init__(self) -> None:
        self.number = 0
        self.time = 0.0
        self.finishing = False  # the work is over, so a first signal could only lose it
        self.replaced: dict[int, Any] = {}

    def __enter__(self) -> Stops:
        self.number, self.finishing = 0, False
        self.heed(signal.SIGINT, signal.default_int_handler)
        self.heed(signal.SIGTERM, signal.SIG_DFL)
        self.heed(HANG_UP, signal.SIG_DFL)
        return self

    def __exit__(self, *_: object) -> None:
        while self.replaced:
            signal.signal(*self.replaced.popitem())

    def heed(self, number: int, usual: object) -> None:
        """Unless it lacks its `usual` handler. One that is ignored, as by nohup, stays so."""
        try:
            if signal.getsignal(number) == usual:
                self.replaced[number] = signal.signal(number, self._handle)
        except ValueError:  # only the main thread gets signals
            pass

    def resume(self) -> None:
        """Signals stop the work again, and so does one that has come while it was `finishing`."""
        self.finishing = False
        if self.number:
            raise KeyboardInterrupt

    def has_hung_up(self) -> bool:
        return self.number == HANG_UP != signal.SIGTERM

    def _handle(self, number: int, _: object) -> None:
        """A later signal cuts the saving short, unless it only says that the terminal is gone."""
        if not self.number:
            self.number, self.time = number, monotonic()
            if not self.finishing:
                raise KeyboardInterrupt
        elif number != HANG_UP and monotonic() > self.time + ECHO_SECONDS:
            raise KeyboardInterrupt


STOPS = Stops()
