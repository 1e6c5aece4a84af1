import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta, timezone

import pytest
from tests.exam.samples import Office

from cribwright.errors import InputError
from cribwright.exam.store import schema
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry


def send(sitting, source, *texts, once=""):
    entries = [Entry("a1", {"Q1(a)": text}, once=once) for text in texts]
    return [is_new for _, is_new in sitting.submissions.record(entries, source)]


def typed(sitting):
    return [submission.answers["Q1(a)"] for submission in sitting.submissions.of("a1")]


def run_sql(folder, sql):
    with closing(sqlite3.connect(folder / "sitting.db", isolation_level=None)) as connection:
        connection.execute(sql)


def test_a_submission_is_kept_as_typed(sitting):
    text = " 4,7 µm'); DROP TABLE submissions;--\n\0\ud800"
    stamp = datetime(2027, 5, 12, 10, 0, tzinfo=timezone(timedelta(hours=1)))
    [(stored, is_new)] = sitting.submissions.record([Entry("a2", {"Q1(a)": text}, stamp)], "form.csv")
    assert is_new
    assert (stored.answers, stored.source, stored.attempt) == ({"Q1(a)": text}, "form.csv", 1)
    assert stored.at == datetime(2027, 5, 12, 9, 0, tzinfo=UTC)
    assert sitting.submissions.all() == {"a2": [stored]}


def test_the_same_rows_count_once(sitting):
    assert send(sitting, "form.csv", "1", "2") == [True, True]
    assert send(sitting, "late.csv", "3") == [True]
    assert send(sitting, "form.csv", "1", "2") == [False, False]
    assert send(sitting, "form (copy).csv", "1", "2") == [False, False]
    assert send(sitting, "form.csv", "1", "2", "4") == [False, False, True]
    assert typed(sitting) == ["1", "2", "3", "4"]


def test_a_sheet_edited_back_counts_anew(sitting):
    for text in "1211":
        send(sitting, "answers.csv", text)
    assert typed(sitting) == ["1", "2", "1"]


def test_a_late_retry_of_a_post_does_not_displace_a_newer_one(sitting):
    for text, once in [("1", "first"), ("2", "second"), ("1", "first")]:
        send(sitting, "web", text, once=once)
    assert typed(sitting) == ["1", "2"]


def test_a_file_with_an_unknown_candidate_stores_nothing(sitting):
    with pytest.raises(InputError, match=r"no candidate 'a11'\. Did you mean 'a1'"):
        sitting.submissions.record([Entry("a1", {"Q1(a)": "1"}), Entry("a11", {})], "answers.csv")
    assert sitting.submissions.all() == {}


def test_a_transaction_that_fails_leaves_nothing(sitting):
    with pytest.raises(ZeroDivisionError), sitting.transaction():
        send(sitting, "web", "1")
        sitting.decisions.record(Decision("release"))
        raise ZeroDivisionError
    assert (typed(sitting), sitting.decisions.all()) == ([], [])


def test_a_late_draft_cannot_overwrite_a_newer_one(sitting):
    sitting.drafts.save("a1", {"Q1(a)": "new"}, 7)
    sitting.drafts.save("a1", {"Q1(a)": "old", "Q1(b)": "other"}, 6)
    assert {label: draft.text for label, draft in sitting.drafts.of("a1").items()} == {
        "Q1(a)": "new",
        "Q1(b)": "other",
    }
    sitting.drafts.save("a1", {"Q1(a)": ""}, 8)
    assert sitting.drafts.all()["a1"]["Q1(a)"].text == ""
    assert sitting.drafts.of("a2") == {}


def test_threads_and_a_second_opening_lose_nothing(sitting):
    with Sitting.open(sitting.folder) as second, ThreadPoolExecutor(8) as threads:

        def post(number):
            store = (sitting, second)[number % 2]
            store.drafts.save("a1", {"Q1(a)": str(number)}, number)
            send(store, "web", str(number // 2), once=str(number // 2))

        list(threads.map(post, range(60)))
    assert sorted(map(int, typed(sitting))) == list(range(30))
    assert sitting.drafts.of("a1")["Q1(a)"].text == "59"


def test_an_acknowledged_answer_survives_a_crash(office):
    office.issue()
    script = (
        "import os, sys; from cribwright.exam.store.sitting import Sitting\n"
        "sitting = Sitting.open(sys.argv[1]); sitting.drafts.save('a1', {'Q1(a)': '42'}, 1); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, office.folder], check=False).returncode == 9
    with Sitting.open(office.folder) as sitting:
        assert sitting.drafts.of("a1")["Q1(a)"].text == "42"


def test_decisions_are_logged_in_order_without_repeats(sitting):
    mark = Decision(
        "mark", "a1", "Q1(a)", typed="3", marks=1.5, points=(0, 2), note="Near", details={"k": [1]}
    )
    void = Decision("void", box="Q1(b)", problem="lever")
    clear = Decision("clear", "a1", "Q1(a)")
    assert sitting.decisions.record(mark, void, mark, clear, mark) == [mark, void, clear, mark]
    assert sitting.decisions.all() == sitting.decisions.of("a1") == [mark, void, clear, mark]
    assert sitting.decisions.of("a2") == [void]
    with pytest.raises(sqlite3.IntegrityError, match="never changed"):
        run_sql(sitting.folder, "DELETE FROM decisions")


def test_results_are_released_and_withheld(sitting):
    states = [sitting.decisions.released()]
    for action in ("release", "remark", "withhold"):
        sitting.decisions.record(Decision(action))
        states.append(sitting.decisions.released())
    assert states == [False, True, True, False]


def test_links_owe_nothing_to_the_seed(sitting, tmp_path):
    twin = Office(tmp_path / "twin")
    twin.issue(top="spares = 2", bottom='[online]\naddress = "https://exams.example.edu/me301/"')
    tokens = sitting.roster.tokens()
    with Sitting.open(twin.folder) as other:
        assert other.papers.of("a1") == sitting.papers.of("a1")
        assert other.link("a1") == f"https://exams.example.edu/me301/c/{other.roster.token('a1')}"
        assert not set(tokens.values()) & set(other.roster.tokens().values())
    assert [sitting.roster.by_token(token).id for token in tokens.values()] == list(tokens)
    for wrong in ("", "%", "\ud800", tokens["a1"][:-1], tokens["a1"].swapcase()):
        assert sitting.roster.by_token(wrong) is None


def test_a_copy_needs_nothing_from_where_it_was_made(office, tmp_path_factory):
    (office.root / "crest.SVG").write_text("<svg/>")
    (office.root / "house" / "typst").mkdir(parents=True)
    (office.root / "house" / "typst" / "paper.typ").write_text("ours")
    office.issue(bottom='[style]\nlogo = "crest.SVG"\ntemplates = "house"')
    before = office.papers()
    moved = shutil.copytree(office.folder, tmp_path_factory.mktemp("elsewhere") / "a #1? 100% é")
    shutil.rmtree(office.root)
    with Sitting.open(moved) as sitting:
        assert sitting.papers.of("a1") == before["a1"]
        assert sitting.papers.of("a1")[0].variant().inputs == before["a1"][0].inputs
        assert sitting.logo.read_text() == "<svg/>"
        assert (sitting.templates / "typst" / "paper.typ").read_text() == "ours"


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda path: path.unlink(), "not a sitting"),
        (lambda path: path.write_bytes(b""), "is empty"),
        (lambda path: path.write_bytes(b"not a database, by a long way" * 99), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "is damaged"),
        (lambda path: run_sql(path.parent, "PRAGMA user_version = 99"), "format 99.*Upgrade"),
    ],
)
def test_a_store_that_cannot_be_used_is_refused_and_never_replaced(office, harm, message):
    office.issue()
    (office.folder / "key.csv").write_text("")
    harm(office.folder / "sitting.db")
    with pytest.raises(InputError, match=message):
        Sitting.open(office.folder)
    with pytest.raises(InputError, match=message):
        office.issue()


def test_an_older_format_is_migrated_whole_or_not_at_all(office, monkeypatch):
    office.issue()
    before, released = office.papers(), schema.MIGRATIONS
    step = "INSERT INTO facts VALUES ('later', 'yes')"
    monkeypatch.setattr(schema, "MIGRATIONS", (*released, (step, "nonsense")))
    with pytest.raises(InputError):
        Sitting.open(office.folder)
    monkeypatch.setattr(schema, "MIGRATIONS", (*released, (step,)))
    assert office.papers() == before
    with Sitting.open(office.folder) as sitting:
        assert sitting.facts.get("later") == "yes"
