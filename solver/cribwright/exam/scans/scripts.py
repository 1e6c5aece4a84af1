"""One candidate's scanned pages and the confirmations of them, put together box by box."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self

from cribwright.exam.scans.confirmations import Confirmation, all_confirmations, confirmations_of
from cribwright.exam.scans.pages import CONTINUATION, BoxReading, ScannedPage, placed_pages
from cribwright.exam.store.sitting import Sitting

BoxState = Literal["confirmed", "read", "empty", "doubtful", "missing", "disputed"]


class ScannedBox(NamedTuple):
    """`read` and `empty` rest on the machine alone. The last three states give no answer at all."""

    state: BoxState
    text: str = ""
    page: ScannedPage | None = None
    reading: BoxReading | None = None

    @property
    def side(self) -> int:
        return self.page.side if self.page else 0


@dataclass(frozen=True)
class ScannedScript:
    pages: tuple[ScannedPage, ...]  # one scan of each side, in order, with the continuation sheets last
    by_machine: Mapping[str, ScannedBox]
    log: tuple[Confirmation, ...]
    disputed: tuple[int, ...]  # the pages that have been scanned with different writing on them
    redrawn: frozenset[str]  # the boxes that were filled in for other numbers than the paper has now

    @cached_property
    def boxes(self) -> dict[str, ScannedBox]:
        """A confirmation holds only for the side that the person was looking at."""
        boxes = dict(self.by_machine)
        for confirmation in self.log:
            box = boxes.get(confirmation.label, ScannedBox("missing"))
            if box.side == confirmation.side:
                boxes[confirmation.label] = box._replace(state="confirmed", text=confirmation.text)
        return boxes

    def box(self, label: str) -> ScannedBox:
        """If one paper may have been sat by two people, none of its pages can be trusted to be theirs."""
        box = self.boxes.get(label, ScannedBox("missing"))
        return box._replace(state="disputed", text="") if self.disputed else box

    @property
    def digest(self) -> str:
        """Changes with any page or confirmation."""
        rows = {page.id for page in self.pages} | {x.page.id for x in self.by_machine.values() if x.page}
        return f"{','.join(map(str, sorted(rows)))}:{len(self.log)}"

    def as_at(self, digest: str) -> Self | None:
        """Without the confirmations made since it had that digest. None if its pages have changed too."""
        then = replace(self, log=self.log[: int(digest.partition(":")[2] or 0)])
        return then if then.digest == digest else None

    @property
    def is_continued(self) -> bool:
        return any(page.role == CONTINUATION for page in self.pages)


def scanned_scripts(sitting: Sitting) -> dict[str, ScannedScript]:
    """By candidate, for those who have any page."""
    pages: dict[str, list[ScannedPage]] = defaultdict(list)
    for page in placed_pages(sitting):
        pages[page.candidate].append(page)
    logs: dict[str, list[Confirmation]] = defaultdict(list)
    for confirmation in all_confirmations(sitting):
        logs[confirmation.candidate].append(confirmation)
    return {who: _script(theirs, logs[who], numbers_asked(sitting, who)) for who, theirs in pages.items()}


def scanned_script(sitting: Sitting, candidate_id: str) -> ScannedScript | None:
    pages = placed_pages(sitting, candidate_id)
    if not pages:
        return None
    return _script(pages, confirmations_of(sitting, candidate_id), numbers_asked(sitting, candidate_id))


def numbers_asked(sitting: Sitting, candidate_id: str) -> dict[int, str]:
    """A digest of each question's inputs, by its number."""
    rows = sitting.database.rows(
        """SELECT number, inputs FROM questions
        WHERE candidate = (SELECT holder FROM candidates WHERE id = ?) AND withdrawn IS NULL""",
        candidate_id,
    )
    return {number: hashlib.sha256(inputs.encode()).hexdigest()[:10] for number, inputs in rows}


def _script(
    pages: Sequence[ScannedPage], log: Sequence[Confirmation], asked: Mapping[int, str]
) -> ScannedScript:
    sides: dict[int, ScannedPage] = {}
    boxes: dict[str, ScannedBox] = {}
    is_mixed = len({page.paper for page in pages if page.paper}) > 1
    for page in pages:
        sides.setdefault(page.side, page)
        for reading in page.readings:
            # The unused paper of somebody who sat a spare says nothing of what they wrote on the spare.
            if is_mixed and not reading.inked and reading.asked != asked.get(reading.question):
                continue
            state: BoxState = "doubtful" if reading.doubt else "read" if reading.inked else "empty"
            box = ScannedBox(state, reading.text, page, reading)
            boxes[reading.label] = max(boxes.get(reading.label, box), box, key=_clearness)
    ordered = sorted(sides.values(), key=lambda page: (page.role == CONTINUATION, page.serial, page.page))
    numbers = [page.page for page in ordered if page.role != CONTINUATION]
    readings = (box.reading for box in boxes.values() if box.reading)
    return ScannedScript(
        tuple(ordered),
        boxes,
        tuple(log),
        tuple(sorted({number for number in numbers if numbers.count(number) > 1})),
        frozenset(x.label for x in readings if x.asked != asked.get(x.question)),
    )


def _clearness(box: ScannedBox) -> tuple[bool, bool, bool, float]:
    """Of two scans of one side, one that shows ink is believed over one that shows none."""
    assert box.reading
    return box.reading.inked, not box.reading.doubt, bool(box.text), box.reading.confidence
