"""Calls a function that may never return."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

SIGNAL = signal.SIGURG  # ignored by default, so a late one is harmless


class Overdue(BaseException):
    """Stops a function whose time is up."""


@contextmanager
def with_deadlines(function: Callable[[str], str]) -> Iterator[Callable[[str, float], str | None]]:
    """The function, with the seconds allowed as a second argument, and None for a late result.

    Python can break into a loop or a wait only from a signal's handler, and so only in the main thread.
    """
    deadline = math.inf

    def call(line: str, seconds: float) -> str | None:
        nonlocal deadline
        end = time.monotonic() + seconds
        try:
            try:
                deadline = end
                result = function(line)
            finally:
                deadline = math.inf
        except Overdue:
            return None
        return result if time.monotonic() <= end else None

    def interrupt(*_: object) -> None:
        nonlocal deadline
        if time.monotonic() > deadline:
            deadline = math.inf
            raise Overdue

    def watch(done: threading.Event, thread: int) -> None:
        while not done.wait(0.05):
            if time.monotonic() > deadline:
                signal.pthread_kill(thread, SIGNAL)

    with ExitStack() as cleanup:
        if threading.current_thread() is threading.main_thread() and signal.getsignal(SIGNAL) is not None:
            done = threading.Event()
            watcher = threading.Thread(target=watch, args=(done, threading.get_ident()), daemon=True)
            cleanup.callback(signal.signal, SIGNAL, signal.signal(SIGNAL, interrupt))
            watcher.start()
            cleanup.callback(watcher.join)
            cleanup.callback(done.set)
        yield call
