"""Checkpoints, backups, file modes and unsafe places."""

import os
import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import pytest

from cribwright.errors import InputError
from cribwright.exam.backup import copies, location
from cribwright.exam.store import database
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.outbound.issued import write_key_sheet


def test_a_checkpoint_runs_only_while_nobody_can_write(office, monkeypatch):
    office.issue()
    connect, could_write = database._connect, []

    def at_statement(sql):
        if "wal_checkpoint" in sql:
            with closing(sqlite3.connect(office.folder / "sitting.db", timeout=0)) as other:
                try:
                    could_write.append(bool(other.execute("BEGIN IMMEDIATE")))
                except sqlite3.OperationalError:
                    could_write.append(False)

    def traced(*arguments):
        (connection := connect(*arguments)).set_trace_callback(at_statement)
        return connection

    monkeypatch.setattr(database, "_connect", traced)
    with Sitting.open(office.folder) as sitting:
        assert sitting.database.value("PRAGMA wal_autocheckpoint") == 0
        for sequence in range(1, 40):
            sitting.drafts.save("a1", {"Q1(b)": f"{sequence}" * 300_000}, sequence)
        assert (office.folder / "sitting.db-wal").stat().st_size < 6_000_000  # of about 20 MB written
    assert len(could_write) > 2 and not any(could_write)


def test_a_backup_of_a_busy_sitting_is_whole(office):
    office.issue()
    (office.folder / "scans").mkdir()
    (office.folder / "scans" / "batch.pdf").write_bytes(b"pages")
    stop, saved = threading.Event(), [0]
    with Sitting.open(office.folder) as sitting:

        def save():
            while not stop.is_set():
                sitting.drafts.save("a1", dict.fromkeys(["Q1(a)", "Q2(b)"], str(saved[0] + 1)), saved[0] + 1)
                saved[0] += 1

        sitting.drafts.save("a1", {"Q1(a)": "0", "Q2(b)": "0"}, 0)
        (writer := threading.Thread(target=save)).start()
        try:
            for number in range(5):
                acknowledged = saved[0]
                made = copies.back_up(sitting, office.root / f"copy{number}")
                with Sitting.open(made.folder) as copy:
                    first, second = copy.drafts.of("a1").values()
                    assert int(first.text) == int(second.text) >= acknowledged
                assert (made.folder / "scans" / "batch.pdf").read_bytes() == b"pages"
        finally:
            stop.set()
            writer.join()


@pytest.mark.parametrize(("where", "fault"), [("sitting/copy", "is inside"), (".", "is not empty")])
def test_a_backup_replaces_nothing(office, where, fault):
    office.issue()
    with Sitting.open(office.folder) as sitting, pytest.raises(InputError, match=fault):
        copies.back_up(sitting, office.root / where)


def test_a_copy_that_differs_leaves_nothing_behind(office, monkeypatch):
    office.issue()
    (office.folder / "notes.txt").write_text("whole")
    monkeypatch.setattr(copies.shutil, "copyfileobj", lambda source, copy: copy.write(source.read(2)))
    with Sitting.open(office.folder) as sitting, pytest.raises(InputError, match="its copy differs"):
        copies.back_up(sitting, office.root / "out" / "copy")
    assert not list((office.root / "out").iterdir())


def test_rotation_keeps_the_latest_six_and_whatever_else_is_there(office):
    office.issue()
    with Sitting.open(office.folder) as sitting:
        home = office.root / "backups" / sitting.id
        for name in ("mine", *(f"2020-01-0{day}T00-00-00Z" for day in range(1, 8))):
            (home / name).mkdir(parents=True)
        made = copies.back_up_in_rotation(sitting, home.parent)
    kept = {"mine", made.folder.name, *(f"2020-01-0{day}T00-00-00Z" for day in range(3, 8))}
    assert {path.name for path in home.iterdir()} == kept


@pytest.mark.skipif(os.name != "posix", reason="modes are POSIX's")
def test_a_new_sitting_and_its_backup_are_private(office):
    office.issue()
    with Sitting.open(office.folder) as sitting:
        write_key_sheet(sitting)
        copy = copies.back_up(sitting, office.root / "copy").folder
    for folder in (office.folder, copy):
        assert [(folder / name).stat().st_mode & 0o77 for name in (".", "sitting.db", "key.csv")] == [0] * 3


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/srv/my share/exam", "a network drive (nfs4)"),
        ("/srv/my share/local/exam", None),
        ("/home/x/OneDrive - Sample University/exam", "a synchronised folder"),
        ("/home/x/Dropboxes/exam", None),
    ],
)
def test_an_unsafe_place_is_named(tmp_path, monkeypatch, path, cause):
    mounts = tmp_path / "mounts"
    mounts.write_text("a / ext4 rw\nb /srv/my\\040share nfs4 rw\nc /srv/my\\040share/local xfs rw\n")
    monkeypatch.setattr(location, "_MOUNTS", mounts)
    assert [cause in line for line in location.location_warnings(Path(path))] == ([True] if cause else [])
