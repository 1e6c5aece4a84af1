"""Sharing out cases, so that two people do not mark the same one.

A case is held by whoever has it on an open page, which says so every few seconds. This only saves work:
it is the check made as a mark is recorded that keeps one from overwriting another.
"""

import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence

_LIFE = 30  # seconds


class Shares:
    def __init__(self) -> None:
        self._holds: dict[str, tuple[str, float]] = {}
        self._lock = threading.Lock()

    def deal(self, who: str, cases: Sequence[str], most: int) -> list[str]:
        """The first that nobody else holds. Failing those, the later half of the largest share."""
        with self._lock:
            held: dict[str, list[str]] = defaultdict(list)
            for case in cases:
                held[self._holder(case) or who].append(case)
            dealt = held[who][:most]
            if not dealt:
                largest = max(held.values(), key=len)
                dealt = largest[(len(largest) + 1) // 2 :]
            self._give(who, dealt)
            return dealt

    def keep(self, who: str, cases: Iterable[str]) -> list[str]:
        """Go on holding them. Gives those that somebody else has taken."""
        with self._lock:
            holders = {case: self._holder(case) or who for case in cases}
            self._give(who, [case for case, holder in holders.items() if holder == who])
            return [case for case, holder in holders.items() if holder != who]

    def _holder(self, case: str) -> str | None:
        holder, until = self._holds.get(case, ("", 0))
        return holder if until > time.monotonic() else None

    def _give(self, who: str, cases: Iterable[str]) -> None:
        self._holds |= dict.fromkeys(cases, (who, time.monotonic() + _LIFE))
