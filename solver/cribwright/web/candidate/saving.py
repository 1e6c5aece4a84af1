"""Saving and submitting a candidate's answers, so that no window silently overwrites another's.

Each box has a sequence number, which rises with every change. A page says which number it last saw,
and its text is kept only if that is still the latest.
"""

import re
from collections.abc import Mapping
from datetime import timedelta
from typing import NamedTuple

from flask import abort
from werkzeug.datastructures import MultiDict

from cribwright.answers.reading.model import LONGEST_WRITTEN
from cribwright.exam.issue.deadlines import SOURCE, boxes_as_saved
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry, Submission
from cribwright.web.controls import Field

SEEN = "seen:"  # before a label, names the field that holds the box's sequence number


class Held(NamedTuple):
    """What a box holds, on a page or in the store."""

    text: str = ""
    sequence: int = 0


def posted_texts(form: MultiDict[str, str], fields: Mapping[str, Field]) -> dict[str, str]:
    """A form sends a new line as two characters, and a script as one."""
    texts = {
        label: re.sub(r"\r\n?", "\n", field.separator.join(filter(None, form.getlist(label))))
        for label, field in fields.items()
        if label in form
    }
    for label, text in texts.items():
        if len(text) > LONGEST_WRITTEN:
            abort(413, f"{label} is longer than {LONGEST_WRITTEN:,} characters. Go back and shorten it.")
    return texts


def seen(form: Mapping[str, str], label: str) -> int:
    number = form.get(SEEN + label, "0")
    if not re.fullmatch(r"[0-9]{1,15}", number):
        abort(400, "The form was damaged. Load the page again.")
    return int(number)


def posted_boxes(form: MultiDict[str, str], fields: Mapping[str, Field]) -> dict[str, Held]:
    return {label: Held(text, seen(form, label)) for label, text in posted_texts(form, fields).items()}


def save(
    sitting: Sitting, candidate_id: str, posted: Mapping[str, Held], is_old_page: bool
) -> tuple[dict[str, Held], list[str]]:
    """Give what the store then holds, and the boxes not kept because they had changed elsewhere."""
    clashes = []
    with sitting.transaction():
        # What is typed on a page from before a reissue answers the old numbers, and is dated to show it.
        reissues = sitting.decisions.having("reissue", about=candidate_id) if is_old_page else []
        at = max((x.at - timedelta.resolution for x in reissues if x.at), default=None)
        held = {label: Held(x.text, x.sequence) for label, x in sitting.drafts.of(candidate_id).items()}
        for label, mine in posted.items():
            theirs = held.get(label, Held())
            if mine.text == theirs.text:
                continue
            if mine.sequence < theirs.sequence:
                clashes.append(label)
            else:
                held[label] = Held(mine.text, theirs.sequence + 1)
                sitting.drafts.save(candidate_id, {label: mine.text}, held[label].sequence, at)
    return held, clashes


def submit(sitting: Sitting, candidate_id: str, once: str) -> Submission:
    """Submit the boxes as they are saved."""
    entry = Entry(candidate_id, boxes_as_saved(sitting, candidate_id), once=once)
    return sitting.submissions.record([entry], SOURCE)[0][0]


def repeated(sitting: Sitting, candidate_id: str, once: str, posted: Mapping[str, Held]) -> Submission | None:
    """The submission that this very post has already made."""
    for submission in sitting.submissions.of(candidate_id):
        same = all(submission.answers.get(label) == box.text for label, box in posted.items())
        if once and submission.once == once and same:
            return submission
    return None
