"""Keeping the garbage collector from taking much of a command's time."""

import atexit
import gc


def collect_garbage_seldom() -> None:
    """At its usual pace it would search the growing results over and over, and once more on exit."""
    gc.set_threshold(50_000, 20, 100)
    atexit.register(gc.freeze)
