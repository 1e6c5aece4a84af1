"""The QR codes in the corners of every side that is written on: what they say, and where they are.

A code is 27 digits, which fill the smallest QR symbol at error correction level Q:

    1       400731842  00017  40291385  003   2
    format  sitting    paper  issue     page  corner

The issue is a digest of the paper's id and numbers, so a code that named the wrong paper would not agree
with it. A spare continuation sheet belongs to no paper: its paper and issue are 0.
Nothing in a code is secret, and nothing leads to a candidate's link.
"""

import hashlib
from typing import NamedTuple, Self

from cribwright.exam.store.sitting import Sitting

CODE_SIZE = 12.0  # mm, without the clear border
CODE_INSET = 8.0  # mm from the two nearest edges of the sheet
CODE_CLEARANCE = 2.5  # mm around a code in which nothing may be printed
CORNERS = (0, 1, 2, 3)  # clockwise from the top left

_FORMAT = "1"
_WIDTHS = (9, 5, 8, 3, 1)


class PageCode(NamedTuple):
    sitting: int
    paper: int  # the paper's position in the sitting's table of candidates
    issue: int  # changes whenever that paper is reissued
    page: int = 0  # from 1
    corner: int = 0

    @property
    def text(self) -> str:
        return _FORMAT + "".join(f"{value:0{width}}" for value, width in zip(self, _WIDTHS, strict=True))

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """None for any other QR code, such as the link on a cover."""
        if not (text.isascii() and text.isdigit() and len(text) == 1 + sum(_WIDTHS)):
            return None
        starts = [1 + sum(_WIDTHS[:field]) for field in range(len(_WIDTHS))]
        code = cls(*(int(text[start : start + width]) for start, width in zip(starts, _WIDTHS, strict=True)))
        return code if code.text == text and code.corner in CORNERS else None

    def modules(self) -> list[list[bool]]:
        """The symbol's 21 rows, from the top, with True for black. It is printed upright in every corner."""
        import segno

        # Trying all eight masks would take most of the time, for a symbol that reads no better.
        symbol = segno.make_qr(self.text, version=1, error="Q", mask=2, boost_error=False)
        return [[bool(module) for module in row] for row in symbol.matrix]


def code_place(corner: int, page_width: float, page_height: float) -> tuple[float, float]:
    """The top left of that corner's code, in mm from the top left of the page."""
    right, bottom = page_width - CODE_INSET - CODE_SIZE, page_height - CODE_INSET - CODE_SIZE
    return right if corner in (1, 2) else CODE_INSET, bottom if corner in (2, 3) else CODE_INSET


def sitting_number(sitting: Sitting) -> int:
    return _digest(_WIDTHS[0], sitting.id)


def paper_code(sitting: Sitting, paper_id: str) -> PageCode:
    """What the codes of a paper share. `paper_id` is the id printed on it, even for a spare given out."""
    position = sitting.database.value("SELECT position FROM candidates WHERE id = ?", paper_id)
    return PageCode(sitting_number(sitting), position, _issues(sitting, paper_id)[-1])


def has_present_numbers(sitting: Sitting, paper_id: str, code: PageCode) -> bool:
    """Whether the code is of this paper, or of an earlier issue of it that had the same numbers."""
    return code.issue in _issues(sitting, paper_id)


def paper_named(sitting: Sitting, code: PageCode) -> str | None:
    """The id printed on the paper of this sitting that has the code's position."""
    found: str | None = sitting.database.value("SELECT id FROM candidates WHERE position = ?", code.paper)
    return found


def _issues(sitting: Sitting, paper_id: str) -> list[int]:
    """For the paper's present numbers, and each time that it has been issued."""
    rows = sitting.database.rows(
        "SELECT inputs FROM questions WHERE candidate = ? AND withdrawn IS NULL ORDER BY number",
        sitting.roster.get(paper_id).id,
    )
    reissues = sum(
        decision.action == "reissue" and paper_id in decision.details.get("reprinted", [paper_id])
        for decision in sitting.decisions.of(paper_id)
    )
    return [_digest(_WIDTHS[2], paper_id, str(n), *(row[0] for row in rows)) for n in range(reissues + 1)]


def _digest(digits: int, *lines: str) -> int:
    return int(int.from_bytes(hashlib.sha256("\n".join(lines).encode()).digest()) % 10**digits)
