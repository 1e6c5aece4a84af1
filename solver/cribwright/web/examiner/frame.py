"""What every page of the examiner's shares: the marks so far, the bar at the top, and notices."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

from flask import render_template, request

from cribwright.errors import CribwrightError, InputError
from cribwright.exam.issue.deadlines import closing, hand_in_saved
from cribwright.exam.store.decisions import Action
from cribwright.marker.results import Results
from cribwright.marker.review.queries import queries
from cribwright.marker.review.queue import review_queue
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state

ACCESS_CHANGES: tuple[Action, ...] = ("extend", "reopen", "relink", "move")

_LATELY = timedelta(minutes=2)
_MANY = 250  # candidates


@contextmanager
def refusals_shown(written: str = "") -> Iterator[None]:
    """Bad input becomes a notice on the examiner's next page, with anything `written` that it would lose."""
    try:
        yield
    except CribwrightError as error:
        kept = [f"You wrote: {written}"] if written.strip() else []
        session().notices.append(("fault", [*str(error).splitlines(), *kept]))


def tell(*lines: str) -> None:
    session().notices.append(("done", list(lines)))


def current_results() -> Results:
    state = current_state()
    hand_in_saved(state.sitting)
    return state.marks.current()


def results_unless_busy() -> Results | None:
    """None while a large class is writing, since marking it would slow their saves."""
    sitting = current_state().sitting
    if closes := closing(sitting, ""):
        writers = len(sitting.roster.every_id()) if datetime.now(UTC) < closes + _LATELY else 0
    else:
        writers = sitting.drafts.savers_since(datetime.now(UTC) - _LATELY)
    return None if writers > _MANY else current_results()


def render(template: str, results: Results | None, **context: object) -> str:
    """With what the top of every examiner's page shows. The page's own polling leaves notices unread.

    With no `results`, the cases that wait are not counted.
    """
    sitting = current_state().sitting
    notices = [] if "X-Poll" in request.headers else session().take_notices()
    return render_template(
        template,
        exam=sitting.exam,
        form_token=session().form_token,
        notices=notices,
        waiting=results and len(review_queue(results)),
        queried=sum(not query.reply for query in queries(sitting)),
        **context,
    )


def marks_given(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,6}([.,][0-9]{0,2})?|[.,][0-9]{1,2}", text.strip()):
        raise InputError(f"'{text[:20]}' is not a mark. Give a number such as 2 or 1.5.")
    return float(text.replace(",", "."))
