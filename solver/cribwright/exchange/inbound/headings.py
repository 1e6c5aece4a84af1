"""The headings under which rosters, forms and learning platforms say who a row belongs to."""

import re
from collections.abc import Sequence
from typing import Literal

from cribwright.exchange.tabular.tables import plain

Platform = Literal[
    "Canvas gradebook", "Moodle grading worksheet", "Moodle grade export", "Moodle participants"
]

_NUMBER = "(?:idnumber|idno|id|number|num|no|nr|code|identifier)"
_WHOSE = "(?:student|registration|reg|matriculation|matric|enrolment|enrollment|roll|university|learner)"
# In order of preference. A form's question, such as "What is your student ID?", only has to contain one.
_ID_HEADINGS = [
    re.compile(pattern)
    for pattern in (
        f"(?:candidate|exam|examination|blindgrade){_NUMBER}",
        f"{_WHOSE}{_NUMBER}|idnumber|idno|sisuserid|matrikelnummer",
        "candidate",
        "userid|username|sisloginid|loginid|login|netid|crsid",
        "identifier",
        "id",
        "student",
        "number|no",
    )
]
_ID_QUESTION = re.compile(
    rf"\b(?:candidate|exam|{_WHOSE}|your)[ _-]?{_NUMBER}\b|^(?:id|candidate) *\(", re.IGNORECASE
)
_VAGUE = ("id", "student", "number", "no")
_EMAIL = re.compile(f"(?:your|candidate|{_WHOSE})?(?:email|mail)(?:address|id)?")
_NAME = re.compile("(?:your|candidate|student)?s?(?:full|display)?name|student|candidate")

FIRST_NAMES = ("first name", "first names", "given name", "given names", "forename", "forenames")
SURNAMES = ("surname", "last name", "family name")


def id_columns(header: Sequence[str]) -> list[int]:
    """The columns that may hold a candidate's id, the likeliest first."""
    ranks = {column: _id_rank(heading) for column, heading in enumerate(header)}
    found = [(rank, column) for column, rank in ranks.items() if rank is not None]
    if is_microsoft_form(header):  # whose ID column counts the responses
        found = [(rank, column) for rank, column in found if plain(header[column]) != "id"]
    return [column for _, column in sorted(found)]


def is_vague(heading: str) -> bool:
    """Whether a column may as well hold a row's number or a name as an id."""
    return plain(heading) in _VAGUE


def email_columns(header: Sequence[str]) -> list[int]:
    return [column for column, heading in enumerate(header) if _EMAIL.fullmatch(plain(heading))]


def name_columns(header: Sequence[str], ids: Sequence[int] = ()) -> list[int]:
    """The first name and the surname, or else the one column with the whole name. None is in `ids`."""
    headings = [plain(heading) for heading in header]
    first, last = (
        [column for column, heading in enumerate(headings) if heading in map(plain, names)][:1]
        for names in (FIRST_NAMES, SURNAMES)
    )
    whole = [
        column for column, heading in enumerate(headings) if _NAME.fullmatch(heading) and column not in ids
    ]
    whole.sort(key=lambda column: "name" not in headings[column])
    if first and last:
        return first + last
    # Beside a surname, "Name" is the first name.
    return first + whole[:1] + last if last else whole[:1] or first


def is_microsoft_form(header: Sequence[str]) -> bool:
    return {"starttime", "completiontime"} <= set(map(plain, header))


def is_bookkeeping(heading: str) -> bool:
    """Whether a form added this column for its own scores and comments."""
    return bool(
        re.match(r"(points|feedback) - |.*\[(score|feedback)\]$", heading, re.IGNORECASE | re.DOTALL)
    ) or plain(heading) in ("totalpoints", "quizfeedback", "score", "totalscore", "gradepostedtime")


def platform(header: Sequence[str]) -> Platform | None:
    headings = set(map(plain, header))
    if {"id", "sisloginid", "section"} <= headings:
        return "Canvas gradebook"
    if {"identifier", "grade"} <= headings and headings & {"maximumgrade", "scale"}:
        return "Moodle grading worksheet"
    if "lastdownloadedfromthiscourse" in headings or any(item.endswith("(Real)") for item in header):
        return "Moodle grade export"
    if {"firstname", "emailaddress"} <= headings and headings & {"surname", "lastname"}:
        ids = {plain(header[column]) for column in id_columns(header)}
        return "Moodle participants" if ids <= {"idnumber", "username"} else None
    return None


def _id_rank(heading: str) -> int | None:
    key = plain(heading)
    for rank, pattern in enumerate(_ID_HEADINGS):
        if pattern.fullmatch(key):
            return rank
    is_question = len(heading) < 200 and _ID_QUESTION.search(heading) and not is_bookkeeping(heading)
    return 1 if is_question and not re.match(r"Q\d", heading) else None
