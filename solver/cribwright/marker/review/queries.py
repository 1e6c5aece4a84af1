"""Candidates' queries on their marks, and the examiner's replies. Both are entries in the log."""

from collections.abc import Iterable
from typing import NamedTuple

from cribwright.errors import InputError
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting

LONGEST_QUERY = 2000
_MOST_ON_A_BOX = 3


class Query(NamedTuple):
    asked: Decision
    reply: Decision | None


def queries(sitting: Sitting, candidate_id: str | None = None) -> list[Query]:
    """Oldest first."""
    log = sitting.decisions.having("query", "reply", about=candidate_id)
    replies = {x.details["query"]: x for x in log if x.action == "reply"}
    return [Query(x, replies.get(x.id)) for x in log if x.action == "query"]


def may_query(theirs: Iterable[Query], label: str) -> bool:
    earlier = [query for query in theirs if query.asked.box == label]
    return len(earlier) < _MOST_ON_A_BOX and all(query.reply for query in earlier)


def ask(sitting: Sitting, candidate_id: str, label: str, text: str) -> None:
    text = _checked(text, "Say what you think was missed")
    with sitting.transaction():
        theirs = queries(sitting, candidate_id)
        if any((x.asked.box, x.asked.note, x.reply) == (label, text, None) for x in theirs):
            return  # a doubled post
        if not may_query(theirs, label):
            raise InputError(f"A box may be queried {_MOST_ON_A_BOX} times, each after the last is answered.")
        sitting.decisions.record(Decision("query", candidate_id, label, note=text))


def reply(sitting: Sitting, query_id: int, text: str, by: str = "") -> Decision:
    """Gives the query."""
    text = _checked(text, "Write a reply")
    with sitting.transaction():
        query = next((x for x in queries(sitting) if x.asked.id == query_id), None)
        if query is None:
            raise InputError("There is no such query. Load the page again.")
        if query.reply:
            raise InputError(f"That query has been answered already: {query.reply.note}")
        asked, details = query.asked, {"query": query_id}
        sitting.decisions.record(
            Decision("reply", asked.candidate, asked.box, note=text, by=by, details=details)
        )
    return asked


def _checked(text: str, remedy: str) -> str:
    text = text.replace("\r\n", "\n").strip()
    if not 0 < len(text) <= LONGEST_QUERY:
        raise InputError(f"{remedy}, in up to {LONGEST_QUERY:,} characters.")
    return text
