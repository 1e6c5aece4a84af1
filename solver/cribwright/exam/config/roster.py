"""Who sits an exam, and the file names that their ids become."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace

from cribwright.errors import InputError

LONGEST_FIELD = 254
MOST_CANDIDATES = 100_000

_LONGEST_STEM = 100  # bytes
_PLAIN_NAME = re.compile(r"\w([\w.@+ -]*[\w+-])?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Candidate:
    """A person on the roster, or a spare paper that waits for one."""

    id: str
    name: str = ""
    email: str = ""
    stem: str = ""  # the name of their files, without a suffix; set by the sitting
    spare: bool = False
    paper: str = ""  # the id of the spare paper that they were given, if any


def checked_roster(rows: Iterable[tuple[str, Candidate]]) -> list[Candidate]:
    """Tidy and check candidates. Each comes with its place, such as "roster.csv, row 7", for messages."""
    seen: dict[str, tuple[str, Candidate]] = {}
    for place, row in rows:
        candidate = replace(
            row,
            id=_tidy(place, "id", row.id),
            name=_tidy(place, "name", row.name),
            email=_tidy(place, "email address", row.email),
        )
        if not candidate.id:
            raise InputError(f"{place}: the candidate has no id. Give one, or delete the row.")
        if folded(candidate.id) in seen:
            first_place, first = seen[folded(candidate.id)]
            spelling = "" if first.id == candidate.id else f" as '{first.id}'"
            raise InputError(
                f"{place}: the id '{candidate.id}' is already used{spelling} ({first_place}). "
                "Give each candidate an id of their own; capitals do not tell ids apart."
            )
        seen[folded(candidate.id)] = place, candidate
    if not seen:
        raise InputError("The roster has no candidates. List at least one.")
    return [candidate for _, candidate in seen.values()]


def numbered_candidates(count: int) -> list[Candidate]:
    """C001, C002 and so on. The letter stops a spreadsheet dropping the zeros."""
    if not 1 <= count <= MOST_CANDIDATES:
        raise InputError(f"The number of candidates must be from 1 to {MOST_CANDIDATES:,}, not {count}.")
    return [Candidate(f"C{number:03}") for number in range(1, count + 1)]


def spare_papers(count: int) -> list[Candidate]:
    return [Candidate(f"SPARE-{number:02}", spare=True) for number in range(1, count + 1)]


def folded(name: str) -> str:
    """Names with the same folded form are one file on Windows and macOS."""
    return unicodedata.normalize("NFC", name).casefold()


def loosely(candidate_id: str) -> str:
    """An id without what a spreadsheet may change: its capitals and leading zeros."""
    return folded(candidate_id).lstrip("0")


def file_stem(candidate_id: str) -> str:
    """The id itself where every system can name a file so, and otherwise a safe name that it alone gives."""
    if (
        _PLAIN_NAME.fullmatch(candidate_id)
        and not _WINDOWS_DEVICE.fullmatch(candidate_id)
        and ".." not in candidate_id
        and len(candidate_id.encode()) <= _LONGEST_STEM
    ):
        return candidate_id
    readable = re.sub(r"[^A-Za-z0-9]+", "_", candidate_id).strip("_")[:40] or "id"
    return f"{readable}-{hashlib.sha256(candidate_id.encode()).hexdigest()[:10]}"


def _tidy(place: str, what: str, text: str) -> str:
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if len(text) > LONGEST_FIELD:
        raise InputError(f"{place}: the {what} is longer than {LONGEST_FIELD} characters. Shorten it.")
    # Joiners belong in some names, but an id has to be typed again from the paper.
    hidden = ("Cc", "Cs", "Cf") if what == "id" else ("Cc", "Cs")
    for character in text:
        if unicodedata.category(character) in hidden:
            raise InputError(
                f"{place}: the {what} holds the hidden character U+{ord(character):04X}. Type it again."
            )
    return text
