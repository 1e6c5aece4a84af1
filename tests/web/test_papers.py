"""Typesetting, which must never hold up a save."""

import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from itertools import islice
from threading import Event, Thread

from tests.web.samples import MOMENT, Room, form_of

from cribwright.render import markdown
from cribwright.web.app import practice_app
from cribwright.web.candidate import paper_cache


def test_a_rush_for_papers_that_are_not_ready_leaves_threads_for_saves(room, monkeypatch):
    may_finish, typeset = Event(), paper_cache._typeset
    monkeypatch.setattr(paper_cache, "_typeset", lambda *paper: may_finish.wait() and typeset(*paper))
    with ThreadPoolExecutor(8) as threads:
        asked = [threads.submit(room.app.test_client().get, room.link()) for _ in range(8)]
        try:
            for turned_away in islice(as_completed(asked, timeout=60), 4):
                assert turned_away.result().status_code == 503
                assert int(turned_away.result().headers["Refresh"]) < 10
            assert room.save({MOMENT: "1"}).status_code == 200
        finally:
            may_finish.set()
    assert sorted(x.result().status_code for x in asked) == [200] * 4 + [503] * 4
    assert form_of(room.open())[MOMENT] == "1"


def test_after_a_change_one_request_has_everybodys_paper_typeset_again(room, office):
    stop, kept, last = Event(), room.state.papers, room.sitting.roster.find("a3")
    kept.prepare(stop)
    office.issue(top='rubric = "No calculators."', reissue=True)
    assert not kept.is_ready(last)
    keeping = Thread(target=kept.keep_ready, args=(stop,))
    keeping.start()
    try:
        assert "No calculators." in room.open("a1").text
        patience = time.monotonic() + 60
        while not kept.is_ready(last) and time.monotonic() < patience:
            time.sleep(0.02)
    finally:
        stop.set()
        keeping.join()
    assert kept.is_ready(last)


def test_a_restarted_server_typesets_nothing_again(room, office, monkeypatch):
    room.state.papers.prepare(Event())
    monkeypatch.setattr(paper_cache, "_typeset", None)
    restarted = Room(office)
    with restarted.sitting:
        assert restarted.state.papers.prepare(Event()) == 3
        assert "acts on an arm" in restarted.open("a3").text


def test_a_faulty_change_does_not_sink_those_that_share_its_commit(room):
    commits, drafts = room.state.commits, room.sitting.drafts
    changes = [partial(drafts.save, one, {MOMENT: one}, 1) for one in ("a1", "nobody", "a3")]
    with ThreadPoolExecutor(3) as threads, commits._turn:
        made = [threads.submit(commits.make, change) for change in changes]
        while len(commits._waiting) < 3:
            time.sleep(0.005)
    assert [bool(x.exception()) for x in made] == [False, True, False]
    assert set(drafts.all()) == {"a1", "a3"}


def test_the_markdown_parser_is_whole_before_threads_share_it():
    markdown._parser.cache_clear()
    practice_app()
    parser = markdown._parser()
    assert all(x.__cache__ for x in (parser.core.ruler, parser.block.ruler, parser.inline.ruler))
    assert parser.inline.ruler2.__cache__
