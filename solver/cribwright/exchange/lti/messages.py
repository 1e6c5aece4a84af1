"""The people and activities that a platform describes in its launches and its class list."""

import re
from dataclasses import dataclass
from typing import Any, Literal, Self

_CLAIM = "https://purl.imsglobal.org/spec/"
CORE = f"{_CLAIM}lti/claim/"
SCORE_SCOPE = f"{_CLAIM}lti-ags/scope/score"
COLUMN_SCOPE = f"{_CLAIM}lti-ags/scope/lineitem"
MEMBERS_SCOPE = f"{_CLAIM}lti-nrps/scope/contextmembership.readonly"

# A role in this course, in full or by its short name. One in the institution does not count: Canvas calls
# everybody an Instructor there who teaches any course at all.
_COURSE_ROLE = re.compile(r"(?:http://purl\.imsglobal\.org/vocab/lis/v2/membership[#/])?(\w+)(?:#\w+)?")
_TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"

Role = Literal["student", "teacher", "other"]


@dataclass(frozen=True, slots=True)
class Member:
    user: str  # the platform's own id, which never changes
    student_id: str = ""  # Moodle's ID number, or Canvas's SIS id
    name: str = ""
    email: str = ""
    role: Role = "student"

    @classmethod
    def launching(cls, claims: dict[str, Any]) -> Self:
        student_id = _text(claims, f"{CORE}lis", "person_sourcedid")
        role = _role(claims.get(f"{CORE}roles"))
        return cls(_text(claims, "sub"), student_id, _name(claims), _text(claims, "email"), role)

    @classmethod
    def listed(cls, entry: dict[str, Any]) -> Self:
        role = _role(entry.get("roles")) if entry.get("status", "Active") == "Active" else "other"
        student_id = _text(entry, "lis_person_sourcedid")
        return cls(_text(entry, "user_id"), student_id, _name(entry), _text(entry, "email"), role)

    def __str__(self) -> str:
        details = ", ".join(filter(None, (self.student_id, self.email, f"user {self.user}")))
        return f"{self.name or 'No name'} ({details})"


@dataclass(frozen=True, slots=True)
class Activity:
    """One link to us in one course. An address is empty if the platform does not allow us its use."""

    course: str
    link: str
    course_title: str
    title: str
    members_url: str
    column_url: str  # its line item: the gradebook's column
    columns_url: str  # where a column can be found or made

    @classmethod
    def launched(cls, claims: dict[str, Any]) -> Self:
        grades = f"{_CLAIM}lti-ags/claim/endpoint"
        scopes = _at(claims, grades, "scope")
        allowed = set(map(str, scopes)) if isinstance(scopes, list) else set()
        return cls(
            _text(claims, f"{CORE}context", "id"),
            _text(claims, f"{CORE}resource_link", "id"),
            _text(claims, f"{CORE}context", "title"),
            _text(claims, f"{CORE}resource_link", "title"),
            _text(claims, f"{_CLAIM}lti-nrps/claim/namesroleservice", "context_memberships_url"),
            _text(claims, grades, "lineitem") if SCORE_SCOPE in allowed else "",
            _text(claims, grades, "lineitems") if {SCORE_SCOPE, COLUMN_SCOPE} <= allowed else "",
        )

    def __str__(self) -> str:
        return f"'{self.title or self.link}' in '{self.course_title or self.course}'"


def _at(value: Any, *path: str) -> Any:
    for name in path:
        value = value.get(name) if isinstance(value, dict) else None
    return value


def _text(message: dict[str, Any], *path: str) -> str:
    """Platforms give null for what they lack, and sometimes a number for an id."""
    value = _at(message, *path)
    text = " ".join(str(value).split()) if isinstance(value, str | int) else ""
    # Canvas leaves a variable as it stands where it has no value for it.
    return "" if text.startswith("$Person.") else re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "", text)


def _name(message: dict[str, Any]) -> str:
    return _text(message, "name") or f"{_text(message, 'given_name')} {_text(message, 'family_name')}".strip()


def _role(roles: Any) -> Role:
    """Somebody who both studies and teaches the course is a student, and so never sees its keys."""
    if not isinstance(roles, list) or _TEST_USER in roles:
        return "other"
    held = {found[1] for role in roles if (found := _COURSE_ROLE.fullmatch(str(role)))}
    return "student" if "Learner" in held else "teacher" if "Instructor" in held else "other"
