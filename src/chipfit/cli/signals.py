"""The handling of Ctrl-C, SIGTERM and SIGHUP, which stop the work but let its result be saved.

A terminal that closes sends SIGHUP. Under `nohup` that signal stays ignored, and the run goes on.
"""

from __future__ import annotations

import signal
from time import monotonic
from typing import Any

# A signal that comes this soon after the first is a duplicate: `timeout` signals the command, and
# then the command's whole process group.
DUPLICATE_SECONDS = 1
HANG_UP = getattr(signal, "SIGHUP", signal.SIGTERM)  # Windows has no SIGHUP


class StopHandler:
    """A context manager in which a signal to stop raises KeyboardInterrupt.

    Attributes:
        first_signal: The number of the first signal that arrived, or 0 if none has.
        first_signal_time: The time at which it arrived.
        is_deferring: While this is true, the first signal is recorded but raises nothing. A command
            sets it when its work is over, since an exception could then only lose the result.
        old_handlers: The handlers to restore on exit, by signal number.
    """

    def __init__(self) -> None:
        self.first_signal = 0
        self.first_signal_time = 0.0
        self.is_deferring = False
        self.old_handlers: dict[int, Any] = {}

    def __enter__(self) -> StopHandler:
        self.first_signal = 0
        self.is_deferring = False
        self.catch(signal.SIGINT, signal.default_int_handler)
        self.catch(signal.SIGTERM, signal.SIG_DFL)
        self.catch(HANG_UP, signal.SIG_DFL)
        return self

    def __exit__(self, *_: object) -> None:
        while self.old_handlers:
            number, handler = self.old_handlers.popitem()
            signal.signal(number, handler)

    def catch(self, number: int, default_handler: object) -> None:
        """Treat the signal `number` as a stop, if it still has its default handler.

        An ignored signal, as under `nohup`, has the handler SIG_IGN, and so stays ignored.
        """
        try:
            if signal.getsignal(number) == default_handler:
                self.old_handlers[number] = signal.signal(number, self._handle)
        except ValueError:  # this is not the main thread, which alone gets signals
            pass

    def resume(self) -> None:
        """Stop deferring, and raise KeyboardInterrupt if a signal has already arrived."""
        self.is_deferring = False
        if self.first_signal:
            raise KeyboardInterrupt

    def has_hung_up(self) -> bool:
        """Return whether the first signal was SIGHUP, which means that the terminal has closed."""
        return hasattr(signal, "SIGHUP") and self.first_signal == HANG_UP

    def _handle(self, number: int, _: object) -> None:
        """Record the first signal, and raise KeyboardInterrupt for it unless deferring.

        A later signal raises even while deferring, so that the user can cut the saving short. Two
        are ignored: a duplicate of the first, and SIGHUP, which says only that the terminal closed.
        """
        if not self.first_signal:
            self.first_signal = number
            self.first_signal_time = monotonic()
            if not self.is_deferring:
                raise KeyboardInterrupt
        elif number != HANG_UP and monotonic() > self.first_signal_time + DUPLICATE_SECONDS:
            raise KeyboardInterrupt


stop_handler = StopHandler()  # the process's one handler, which `main` enters
