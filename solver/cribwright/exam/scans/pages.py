"""The scanned files, and what became of each page in them.

The table of pages only grows. When a person assigns a page or sets it aside, it gets another row, and the
latest row for a page of a file is the one that stands.
"""

import json
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from cribwright.english import counted
from cribwright.exam.store.database import stored_time
from cribwright.exam.store.key_json import compact
from cribwright.exam.store.sitting import Sitting

State = Literal["placed", "empty", "foreign", "superseded", "unplaced", "set aside"]
NEEDS_A_PERSON: tuple[State, ...] = ("foreign", "superseded", "unplaced")
CONTINUATION = "continuation"  # the role of a spare sheet, which is no page of any paper


class Area(NamedTuple):
    """In mm from the top left of the page."""

    x: float
    y: float
    width: float
    height: float


class BoxReading(NamedTuple):
    """What the machine made of one box. It saw no key."""

    label: str
    question: int
    asked: str  # a digest of the question's numbers; empty if they are not those on this page
    area: Area  # what to show a person: the box with its surroundings
    corner: tuple[float, float]  # its top right, where its mark is written
    inked: bool  # False only if it is surely empty
    text: str = ""
    confidence: float = 0  # with no text: above 0 if the box is probably empty
    doubt: str = ""  # why a person must look, whatever the confidence


class ScannedFile(NamedTuple):
    id: int
    name: str  # as it was given
    path: str  # of the copy, within the sitting
    pages: int


@dataclass(frozen=True, slots=True)
class ScannedPage:
    file: ScannedFile
    number: int  # within the file, from 1
    state: State
    cause: str = ""  # why it is not placed
    candidate: str = ""  # whose script it is in
    paper: str = ""  # the id printed on it
    page: int = 0  # of that paper, or of print/continuation.pdf
    role: str = ""  # as in pages.csv
    serial: int = 0  # of a continuation sheet
    image: str = ""  # within the sitting; upright and square if the page could be aligned
    unstreaked: str = ""  # the same with its streaks painted out, if it had any
    size: tuple[float, float] = (210, 297)  # mm
    aligned: bool = False
    readings: tuple[BoxReading, ...] = ()
    side: int = 0  # shared by every scan of one side of one sheet: the id of the first
    by: str = ""
    id: int = 0

    @property
    def source(self) -> str:
        return f"{self.file.name} page {self.number}" if self.file.pages > 1 else self.file.name


def has_scans(sitting: Sitting) -> bool:
    return bool(sitting.database.value("SELECT 1 FROM scan_pages LIMIT 1"))


def find_file(sitting: Sitting, digest: str) -> ScannedFile | None:
    rows = sitting.database.rows("SELECT id, name, path, pages FROM scan_files WHERE digest = ?", digest)
    return ScannedFile(*rows[0]) if rows else None


def record_file(sitting: Sitting, digest: str, name: str, path: str, pages: int) -> ScannedFile:
    sitting.database.write(
        "INSERT OR IGNORE INTO scan_files (digest, name, path, pages, added) VALUES (?, ?, ?, ?, ?)",
        digest,
        name.encode(errors="replace").decode(),
        path,
        pages,
        stored_time(),
    )
    found = find_file(sitting, digest)
    assert found
    return found


def pages_to_read(sitting: Sitting) -> list[tuple[ScannedFile, int]]:
    """The pages of the kept files that have no row yet."""
    done = set(sitting.database.rows("SELECT file, number FROM scan_pages"))
    files = sitting.database.rows("SELECT id, name, path, pages FROM scan_files ORDER BY id")
    return [
        (file, number)
        for file in map(ScannedFile._make, files)
        for number in range(1, file.pages + 1)
        if (file.id, number) not in done
    ]


def unread_warning(sitting: Sitting) -> list[str]:
    if not (unread := pages_to_read(sitting)):
        return []
    return [
        f"Warning: a scan has not finished ({counted(len(unread), 'page')} unread), so candidates may seem "
        f"absent. Run `cribwright scan {sitting.folder}` to finish it."
    ]


def record_page(sitting: Sitting, page: ScannedPage) -> ScannedPage:
    details = ("cause", "role", "serial", "image", "unstreaked", "size", "aligned", "readings", "by")
    row = sitting.database.write(
        """INSERT INTO scan_pages (file, number, made, state, candidate, paper, page, side, content)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)""",
        page.file.id,
        page.number,
        stored_time(),
        page.state,
        page.candidate,
        page.paper,
        page.page,
        page.side or None,
        compact({name: getattr(page, name) for name in details}),
    )
    return replace(page, id=row, side=page.side or row)


def all_pages(sitting: Sitting) -> list[ScannedPage]:
    """In the order of their files."""
    return _standing(sitting, "1")


def placed_pages(sitting: Sitting, candidate_id: str | None = None) -> list[ScannedPage]:
    if candidate_id is None:
        return _standing(sitting, "p.state = 'placed'")
    theirs = "p.candidate IN (SELECT id FROM candidates WHERE holder = ?)"
    return _standing(sitting, f"p.state = 'placed' AND {theirs}", sitting.roster.get(candidate_id).id)


def find_page(sitting: Sitting, row: int) -> ScannedPage | None:
    """None if there is no such row, or a later one stands over it."""
    return next(iter(_standing(sitting, "p.id = ?", row)), None)


def pages_printed_as(sitting: Sitting, paper: str, page: int) -> list[ScannedPage]:
    return _standing(sitting, "p.paper = ? AND p.page = ?", paper, page)


def sides_of_sheet(sitting: Sitting, serial: int) -> list[ScannedPage]:
    """The scans of the continuation sheet with that serial number."""
    return _standing(sitting, "p.paper = '' AND json_extract(p.content, '$.serial') = ?", serial)


def _standing(sitting: Sitting, condition: str, *values: object) -> list[ScannedPage]:
    rows = sitting.database.rows(
        f"""SELECT f.id, f.name, f.path, f.pages, p.number, p.state, coalesce(c.holder, ''), p.paper, p.page,
            coalesce(p.side, p.id), p.id, p.content
        FROM scan_pages AS p JOIN scan_files AS f ON f.id = p.file
        LEFT JOIN candidates AS c ON c.id = p.candidate
        WHERE {condition}
            AND p.id = (SELECT max(id) FROM scan_pages WHERE file = p.file AND number = p.number)
        ORDER BY f.id, p.number""",
        *values,
    )
    return [_page(row) for row in rows]


def _page(row: Any) -> ScannedPage:
    number, state, candidate, paper, page, side, identity, content = row[4:]
    details = json.loads(content)
    details["size"] = tuple(details["size"])
    details["readings"] = tuple(
        BoxReading(label, question, asked, Area(*area), tuple(corner), *rest)
        for label, question, asked, area, corner, *rest in details["readings"]
    )
    file = ScannedFile(*row[:4])
    return ScannedPage(
        file, number, state, candidate=candidate, paper=paper, page=page, side=side, id=identity, **details
    )
