"""Letting saves that arrive together share one commit, since the disk takes as long for many as for one."""

import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from cribwright.exam.store.sitting import Sitting

Outcome = TypeVar("Outcome")


class Commits:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting
        self._waiting: deque[tuple[Callable[[], Any], list[Any]]] = deque()
        self._turn = threading.Lock()

    def make(self, change: Callable[[], Outcome]) -> Outcome:
        """Run `change` in a transaction, perhaps in another thread. It is on the disk when this returns."""
        outcome: list[Outcome] = []
        self._waiting.append((change, outcome))
        with self._turn:
            if not outcome:
                self._make_all()
        if outcome:
            return outcome[0]
        # The shared transaction failed. Each change is tried alone, so that only a faulty one is refused.
        with self._sitting.transaction():
            return change()

    def _make_all(self) -> None:
        batch = [self._waiting.popleft() for _ in range(len(self._waiting))]
        with suppress(Exception):
            with self._sitting.transaction():
                made = [change() for change, _ in batch]
            for (_, outcome), result in zip(batch, made, strict=True):
                outcome.append(result)
