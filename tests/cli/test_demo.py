import csv
import re

import pytest
from tests.exam.samples import Office
from tests.scan.samples import ROPE, Hall

from cribwright.cli.demo import _scan, demo
from cribwright.cli.sit import build as building
from cribwright.errors import InputError
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.review.record_decisions import override
from cribwright.render.documents.feedback import feedback_of
from cribwright.render.output import write_reports


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_demo_shows_everything_and_can_be_run_again(tmp_path, monkeypatch, capsys):
    # A hundred PDFs would take most of the time, and printing has tests of its own.
    monkeypatch.setattr(building, "print_with_progress", lambda *_: None)
    monkeypatch.setattr(write_reports, "print_orders", lambda *_, **__: ())
    demo(tmp_path, jobs=1)
    assert "simulated" in capsys.readouterr().out
    text = " ".join(re.sub("<[^>]*>", "", (tmp_path / "report.html").read_text(encoding="utf-8")).split())
    assert re.findall(r"Check the key of (Q\S+\d)", text) == ["Q1(b).1"]
    assert "0.940 times the key" in text  # the cosine of 20 degrees
    for expected in ("Question 2 proved harder where speed", "Absent", "only the tangential part"):
        assert expected in text
    verdicts = rows(tmp_path / "verdicts.csv")
    assert {row["verdict"] for row in verdicts} == {"correct", "carried", "incorrect", "blank", "review"}
    assert {"written", "no_number", "decided"} <= {row["code"] for row in verdicts}

    (flag,) = rows(tmp_path / "resemblances.csv")
    copier, source = flag["candidate"], flag["fits the keys of"]
    assert f"right on the paper of {source}" in text
    with Sitting.open(tmp_path) as sitting:
        assert not re.search(f"{source}|copying", repr(feedback_of(sitting, sitting.roster.get(copier))))
        decided = next(row for row in verdicts if row["code"] == "decided" and row["marks"] != "0")
        override(sitting, decided["candidate"], decided["box"], 0)
    (tmp_path / "mine.txt").write_text("kept")
    demo(tmp_path, jobs=1)
    changed = [now for was, now in zip(verdicts, rows(tmp_path / "verdicts.csv"), strict=True) if was != now]
    assert [(row["candidate"], row["marks"]) for row in changed] == [(decided["candidate"], "0")]
    assert (tmp_path / "mine.txt").read_text() == "kept"


def test_the_demo_confirms_all_of_its_scanned_scripts_but_the_last(tmp_path):
    hall = Hall(tmp_path).build()
    scripts = {who: hall.right(who) | {ROPE: "0.0123"} for who in ("a1", "a2")}
    with Sitting.open(hall.folder) as sitting:
        assert _scan(sitting, scripts, 1) == ["a1", "a2"]
    assert [hall.verdicts(who)[2] for who in scripts] == ["incorrect", "unconfirmed"]


def test_the_demo_keeps_out_of_other_peoples_folders(tmp_path):
    office = Office(tmp_path)
    office.issue()
    before = sorted(tmp_path.rglob("*"))
    for folder, complaint in ((office.folder, "not the demo's"), (tmp_path, "holds other things")):
        with pytest.raises(InputError, match=complaint):
            demo(folder)
    assert sorted(tmp_path.rglob("*")) == before
