"""Keeping the management of memory from taking much of a command's time."""

import atexit
import gc
import sys

# By the numbers of glibc's mallopt: when to trim the heap, how far to grow it, when to map, how many arenas.
_MALLOC_OPTIONS = {-1: 2**28, -2: 2**26, -3: 2**25, -8: 1}


def collect_garbage_seldom() -> None:
    """At its usual pace it would search the growing results over and over, and once more on exit."""
    gc.set_threshold(50_000, 20, 100)
    atexit.register(gc.freeze)


def keep_freed_memory() -> None:
    """Typst frees and takes again many megabytes a document, which glibc would hand back each time."""
    if sys.platform == "linux":
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):  # other C libraries may lack it
            for option, value in _MALLOC_OPTIONS.items():
                mallopt(option, value)
