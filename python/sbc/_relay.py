"""Carries a callback's exception, or a Ctrl-C, round the library to the caller.

None may leave a callback: ctypes would print it, and let the library go on with whatever the arrays held.
"""

import signal
import threading
from collections.abc import Callable, Iterable
from functools import partial
from types import FrameType
from typing import Any

# The signals whose handlers commonly raise: Ctrl-C, a request to end, and a time limit.
_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)

_this_thread = threading.local()


class Callback:
    """A Python function, for the library to call."""

    def __init__(self, prototype: Any, function: Callable[..., None]) -> None:
        # The latest call that was given this callback. It serves a mesh's threads, which are in no call of their own,
        # so calls on a mesh do not share callbacks.
        self.latest: list[Relay | None] = [None]
        self._as_parameter_ = prototype(partial(_enter, function, self.latest))


def _enter(function: Callable[..., None], latest: list[Any], *arguments: object) -> int:
    relay = getattr(_this_thread, "relay", None) or latest[0]
    try:
        if not relay.caught:
            function(*arguments)
    except BaseException as error:
        relay.caught.append(error)
    return len(relay.caught)


def _handle(handler: Callable[[int, FrameType | None], object], number: int, frame: FrameType | None) -> None:
    """A signal that came while the library ran is handled as `_enter` starts, where no `try` can reach."""
    try:
        handler(number, frame)
    except BaseException as error:
        if frame is None or frame.f_code is not _enter.__code__:
            raise
        _this_thread.relay.caught.append(error)


class Relay:
    """Surrounds one call of the library, and raises the first exception of its callbacks."""

    def __init__(self, callbacks: Iterable[Callback]) -> None:
        self.caught: list[BaseException] = []
        self._outer = getattr(_this_thread, "relay", None)
        self._handlers: list[tuple[int, Any, object]] = []
        for callback in callbacks:
            callback.latest[0] = self

    def __enter__(self) -> None:
        if threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                if callable(handler := signal.getsignal(number)):
                    ours = partial(_handle, handler)
                    self._handlers.append((number, handler, ours))
                    signal.signal(number, ours)
        _this_thread.relay = self

    def __exit__(self, *_: object) -> None:
        _this_thread.relay = self._outer
        for number, handler, ours in self._handlers:
            if signal.getsignal(number) is ours:
                signal.signal(number, handler)
        if self.caught:
            error, self.caught = self.caught[0], []
            raise error from error.__cause__
