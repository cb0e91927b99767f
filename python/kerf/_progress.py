"""Shows where a long run stands."""

from __future__ import annotations

import sys
import time


class ProgressLine:
    """One line that is rewritten on a terminal or in a notebook; elsewhere, a new one now and then."""

    def __init__(self, first_step: int, last_step: int, delay: float) -> None:
        self._first, self._last = first_step, last_step
        self._start = time.monotonic()
        self._due = self._start + delay
        self._width = 0

    def show(self, step: int) -> None:
        now = time.monotonic()
        if now < self._due or step == self._first or sys.stderr is None:
            return
        share = (step - self._first) / (self._last - self._first)
        text = (f"kerf: step {step} of {self._last}, {share:.0%}, "
                f"{(now - self._start) * (1 / share - 1):.0f} s to go")
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            self._rewrite(text)
            self._due = now + 0.2
        else:
            print(text, file=sys.stderr, flush=True)
            self._due = now + 10

    def close(self) -> None:
        if self._width:
            self._rewrite("")

    def _rewrite(self, text: str) -> None:
        print("\r" + text.ljust(self._width), end="" if text else "\r", file=sys.stderr, flush=True)
        self._width = len(text)
