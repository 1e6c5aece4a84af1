"""The activities that teachers have opened, and the one among them that leads to this sitting.

A tool is often installed for a whole site, where any teacher may add it to a course. So a teacher's launch
proves nothing until the examiner has linked its activity.
"""

from dataclasses import astuple, replace
from typing import NamedTuple

from cribwright.errors import InputError
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.lti.messages import Activity

_COLUMNS = "course, link, course_title, title, members_url, column_url, columns_url"


class Opened(NamedTuple):
    number: int
    teacher: str  # the first to open it
    is_linked: bool
    activity: Activity


def opened_activities(sitting: Sitting) -> list[Opened]:
    rows = sitting.database.rows(f"SELECT id, teacher, linked, {_COLUMNS} FROM lti_activities ORDER BY id")
    return [Opened(number, teacher, bool(linked), Activity(*rest)) for number, teacher, linked, *rest in rows]


def linked_activity(sitting: Sitting) -> Activity | None:
    return next((opened.activity for opened in opened_activities(sitting) if opened.is_linked), None)


def require_linked(sitting: Sitting) -> Activity:
    if activity := linked_activity(sitting):
        return activity
    raise InputError(
        f"{sitting.folder}: no activity is linked. Open it on the platform as a teacher, "
        "and then run `cribwright lti link`."
    )


def find_opened(sitting: Sitting, activity: Activity) -> Opened | None:
    place = activity.course, activity.link
    return next(
        (x for x in opened_activities(sitting) if (x.activity.course, x.activity.link) == place), None
    )


def note_opened(sitting: Sitting, activity: Activity, teacher: str) -> Opened:
    """Record a teacher's launch, which has the activity's latest titles and addresses."""
    with sitting.transaction():
        old = find_opened(sitting, activity)
        if old and not activity.column_url:  # Moodle names none once the activity has two
            activity = replace(activity, column_url=old.activity.column_url)
        if old and old.is_linked and old.activity.column_url != activity.column_url:
            _forget_totals(sitting)
        sitting.database.write(
            f"""INSERT INTO lti_activities (teacher, linked, {_COLUMNS}) VALUES (?, 0, ?, ?, ?, ?, ?, ?, ?)
            ON CONFLICT (course, link) DO UPDATE SET ({_COLUMNS}) = (?, ?, ?, ?, ?, ?, ?)""",
            teacher,
            *astuple(activity) * 2,
        )
        opened = find_opened(sitting, activity)
    assert opened
    return opened


def link(sitting: Sitting, number: int) -> Activity:
    """In place of any other."""
    with sitting.transaction():
        chosen = next((opened for opened in opened_activities(sitting) if opened.number == number), None)
        if chosen is None:
            raise InputError(f"There is no activity {number}. `cribwright lti status` lists them.")
        if not chosen.is_linked:
            sitting.database.write("UPDATE lti_activities SET linked = (id = ?)", number)
            _forget_totals(sitting)
    return chosen.activity


def _forget_totals(sitting: Sitting) -> None:
    """Another column of the gradebook has none of them, so all are to be sent again."""
    sitting.database.write("DELETE FROM lti_totals")
