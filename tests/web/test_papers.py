"""Typesetting, which must never hold up a save."""

import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import islice
from threading import Event, Thread

from tests.web.samples import MOMENT, form_of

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


def test_the_markdown_parser_is_whole_before_threads_share_it():
    markdown._parser.cache_clear()
    practice_app()
    parser = markdown._parser()
    assert all(x.__cache__ for x in (parser.core.ruler, parser.block.ruler, parser.inline.ruler))
    assert parser.inline.ruler2.__cache__
