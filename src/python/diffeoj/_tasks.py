"""Waits for work in Java, with progress, warnings, errors and Ctrl-C."""

import sys
import time
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

from ._jvm import java

Progress: TypeAlias = bool | Callable[[float, str], object]

_POLL_MILLISECONDS = 100
_BAD_INPUT = 2
_ERRORS = {"OutOfMemoryError": MemoryError, "UncheckedIOException": OSError}


class RegistrationWarning(UserWarning):
    """Something makes a result doubtful."""


def finish(task: Any, progress: Progress = True) -> Any:
    """The value of a Java `Task`. Its warnings are laid at the door of our caller's caller."""
    line = _ProgressLine()
    show = line.show if progress is True else progress
    try:
        while not task.join(_POLL_MILLISECONDS):
            if show:
                show(float(task.fraction()), str(task.status()))
    except BaseException:
        # A job that is stopped must still remove its unfinished files and give up its folder.
        task.cancel()
        task.join(0)
        raise
    finally:
        line.clear()
    for message in warnings_of(task):
        warnings.warn(message, RegistrationWarning, stacklevel=3)
    if (thrown := task.thrown()) is not None:
        raise error_of(thrown)
    return task.value()


def error_of(thrown: Any) -> Exception:
    """Java's exception as Python's, with the message that the shell would give."""
    failure = java("options.Failure").of(thrown)
    if failure.status() == _BAD_INPUT:
        return ValueError(str(failure.message()))
    names = [str(each.getClass().getSimpleName()) for each in (thrown, thrown.getCause() or thrown)]
    kind = next((_ERRORS[name] for name in names if name in _ERRORS), RuntimeError)
    return kind(str(failure.message()))


def warnings_of(task: Any) -> list[str]:
    return [str(message) for message in task.warnings()]


class _ProgressLine:
    """One line on standard error, renewed every second. Short work shows none."""

    def __init__(self) -> None:
        self._shown_at = time.monotonic()
        self._width = 0

    def show(self, fraction: float, status: str) -> None:
        if status and time.monotonic() - self._shown_at >= 1:
            line = f"{fraction:4.0%} {status}".ljust(self._width)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._shown_at, self._width = time.monotonic(), len(line)

    def clear(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
