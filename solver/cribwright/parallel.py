"""Spreading work over the cores, in the same way on every system."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from cribwright.errors import CribwrightError, InputError
from cribwright.gc_tuning import collect_garbage_seldom

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], None]  # called with how many are done, and how many there are

_MOST_HELD = 16  # outcomes for each job
_shared: ContextVar[ProcessPoolExecutor | None] = ContextVar("shared", default=None)


def job_count(jobs: int | None) -> int:
    """As asked, or else the cores that this process may use."""
    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {jobs}.")
    return min(jobs, 61)  # the most that Windows can wait on


def in_batches(tasks: Sequence[Task], size: int) -> list[list[Task]]:
    return [list(tasks[start : start + size]) for start in range(0, len(tasks), size)]


def in_order(
    work: Callable[[Task], Outcome], tasks: Sequence[Task], jobs: int, *, stay_free: bool = False
) -> Iterator[Outcome]:
    """The outcome of each task in turn. Only a few are held at once, however many there are.

    This process is one of several workers, having loaded everything already, unless it must `stay_free`.
    """
    jobs = min(jobs, len(tasks))
    if jobs <= 1:
        yield from map(work, tasks)
        return
    others = jobs if stay_free else jobs - 1
    shared = _shared.get()
    pool = shared or _pool(others)
    waiting: deque[Future[Outcome]] = deque()
    left = deque(tasks)
    try:
        while left or waiting:
            backlog = 1 if len(left) <= jobs else 2  # so that the last tasks finish together
            has_room = bool(left) and len(waiting) < _MOST_HELD * jobs
            # The others are fed first, since the caller may be slow to come back for an outcome.
            if has_room and (stay_free or sum(not future.done() for future in waiting) < backlog * others):
                waiting.append(pool.submit(work, left.popleft()))
            elif has_room and not waiting[0].done():
                waiting.append(_done_here(work, left.popleft()))
            else:
                yield waiting.popleft().result()
    except BrokenProcessPool as error:
        raise CribwrightError(
            "A worker process stopped, perhaps for want of memory. Run the command again with --jobs 1."
        ) from error
    finally:
        if not shared:
            pool.shutdown(cancel_futures=True)


@contextmanager
def same_workers(jobs: int, prepare: Callable[[], object] | None = None) -> Iterator[None]:
    """Within this, one `in_order` after another uses the same processes, with all that they have loaded.

    They `prepare` at once, while this process does whatever comes first. A failure there is ignored.
    """
    pool = _pool(max(jobs - 1, 1))  # its processes start only when there is work for them
    if prepare:
        for _ in range(jobs - 1):
            pool.submit(prepare)
    token = _shared.set(pool)
    try:
        yield
    finally:
        _shared.reset(token)
        pool.shutdown(cancel_futures=True)


def _pool(size: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(size, multiprocessing.get_context("spawn"), initializer=_follow_parent)


def _done_here(work: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
    """A failure waits for its turn, so that the one reported does not depend on timing."""
    future: Future[Outcome] = Future()
    try:
        future.set_result(work(task))
    except Exception as error:
        future.set_exception(error)
    return future


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None

    def leave_with_it() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=leave_with_it, daemon=True).start()
