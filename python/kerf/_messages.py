"""Errors and warnings."""

from __future__ import annotations

import inspect
import warnings


class InputError(ValueError):
    """What was asked for is invalid or ambiguous. The message is the one that kerf-solve prints."""

    __module__ = "kerf"


class SignatureError(InputError, TypeError):
    """A function does not take the arguments that its key gives it."""


class RunError(RuntimeError):
    """Valid work could not be finished: the solution blew up, or a file could not be written."""

    __module__ = "kerf"


class KerfWarning(UserWarning):
    """A doubt about a case or its result."""

    __module__ = "kerf"


def warn(message: str) -> None:
    """At the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, KerfWarning, level)


class Messages:
    """Gathers the library's warnings in a `with` block, and issues them after it."""

    def __init__(self) -> None:
        self._waiting: list[str] = []

    def __enter__(self) -> list[str]:
        return self._waiting

    def __exit__(self, *_: object) -> None:
        waiting, self._waiting[:] = self._waiting[:], []
        for message in waiting:
            warn(message)
