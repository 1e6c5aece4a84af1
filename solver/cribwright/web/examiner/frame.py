"""What every page of the examiner's shares: the marks so far, the bar at the top, and notices."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from flask import render_template, request

from cribwright.errors import CribwrightError, InputError
from cribwright.exam.issue.deadlines import hand_in_saved
from cribwright.marker.results import Results
from cribwright.marker.review.queue import review_queue
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state


@contextmanager
def refusals_shown() -> Iterator[None]:
    """Bad input becomes a notice on the examiner's next page."""
    try:
        yield
    except CribwrightError as error:
        session().notices.append(("fault", str(error).splitlines()))


def tell(*lines: str) -> None:
    session().notices.append(("done", list(lines)))


def current_results() -> Results:
    state = current_state()
    hand_in_saved(state.sitting)
    return state.marks.current()


def render(template: str, results: Results, **context: object) -> str:
    """With what the top of every examiner's page shows. The page's own polling leaves notices unread."""
    notices = [] if "X-Poll" in request.headers else session().take_notices()
    return render_template(
        template,
        exam=current_state().sitting.exam,
        form_token=session().form_token,
        notices=notices,
        waiting=len(review_queue(results)),
        **context,
    )


def marks_given(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,6}([.,][0-9]{0,2})?|[.,][0-9]{1,2}", text.strip()):
        raise InputError(f"'{text[:20]}' is not a mark. Give a number such as 2 or 1.5.")
    return float(text.replace(",", "."))
