"""Limits on size and rate. A candidate's own are counted by link, since a class may share one address."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from werkzeug.exceptions import TooManyRequests

LARGEST_FORM = 2_000_000
LARGEST_UPLOAD = 25_000_000
_MOST_COUNTED = 50_000
_WAIT = "Wait a few seconds, and try again."
_ROUNDING = 1e-6  # so that binary rounding cannot refuse the last request of a burst


class Places:
    """Lets only so many requests do something slow at once, so that threads are left for the rest."""

    def __init__(self, count: int) -> None:
        self._free = threading.Semaphore(count)

    @contextmanager
    def taken(self) -> Iterator[None]:
        if not self._free.acquire(blocking=False):
            raise TooManyRequests(_WAIT)
        try:
            yield
        finally:
            self._free.release()


class RateLimit:
    """Allows each name a burst, and after that a steady rate."""

    def __init__(self, burst: int, per_second: float) -> None:
        self._interval = 1 / per_second
        self._allowance = (burst + _ROUNDING) * self._interval
        self._busy_until: dict[str, float] = {}
        self._lock = threading.Lock()

    def spend(self, name: str, cost: float = 1) -> None:
        with self._lock:
            now = time.monotonic()
            until = max(now, self._busy_until.pop(name, now))
            wait = until + cost * self._interval - now - self._allowance
            self._busy_until[name] = until if wait > 0 else until + cost * self._interval
            if len(self._busy_until) > _MOST_COUNTED:
                del self._busy_until[next(iter(self._busy_until))]
        if wait > 0:
            raise TooManyRequests(_WAIT, retry_after=math.ceil(wait))
