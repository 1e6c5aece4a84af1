"""A server that is stopped closes its sitting while requests may still be using it."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import pytest

from cribwright.errors import CribwrightError
from cribwright.exam.store.sitting import Sitting

# In a process of its own, since the fault that it guards against is a crash of the interpreter.
CLOSE_UNDER_READERS = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
from cribwright.exam.store.sitting import Sitting

def read(sitting, begun):
    sitting.roster.all()
    begun.wait()
    for _ in range(100_000):
        sitting.roster.all()

with ThreadPoolExecutor(4) as threads:
    for _ in range(60):
        sitting, begun = Sitting.open(sys.argv[1]), threading.Barrier(5)
        readers = [threads.submit(read, sitting, begun) for _ in range(4)]
        begun.wait()
        sitting.roster.all()
        sitting.close()
        for reader in readers:
            assert "has been closed" in str(reader.exception())
"""


def test_readers_are_refused_and_nothing_crashes(office):
    office.issue()
    command = [sys.executable, "-c", CLOSE_UNDER_READERS, office.folder]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert (run.returncode, run.stderr) == (0, "")


def test_a_transaction_that_has_begun_is_finished_first(sitting):
    begun, go_on = Event(), Event()

    def save_twice():
        with sitting.transaction():
            sitting.drafts.save("a1", {"Q1(a)": "first"}, 1)
            begun.set()
            go_on.wait()
            sitting.drafts.save("a1", {"Q1(b)": "second"}, 2)

    with ThreadPoolExecutor(2) as threads:
        saving = threads.submit(save_twice)
        begun.wait()
        closing = threads.submit(sitting.close)
        closed_early, _ = wait([closing], timeout=0.1)
        go_on.set()
    assert (closed_early, saving.exception(), closing.exception()) == (set(), None, None)
    with Sitting.open(sitting.folder) as again:
        assert [draft.text for draft in again.drafts.of("a1").values()] == ["first", "second"]


def test_a_closed_sitting_says_so_to_every_thread(sitting):
    sitting.close()
    with pytest.raises(CribwrightError, match="has been closed"):
        sitting.roster.all()
    with ThreadPoolExecutor(1) as threads, pytest.raises(CribwrightError, match="has been closed"):
        threads.submit(sitting.drafts.save, "a1", {"Q1(a)": "late"}, 1).result()
