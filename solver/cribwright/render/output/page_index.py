"""boxes.csv and pages.csv, which tell `scan` what is where on every page that is written on.

Each PDF carries the places of its own boxes. The two files are gathered from the PDFs at every build,
so no interruption, late entrant or reissue can leave them describing pages that were not printed.
"""

import csv
import json
from collections.abc import Iterator, Mapping
from contextlib import closing
from io import StringIO
from pathlib import Path
from typing import Any

import pypdfium2

from cribwright.answers.kinds import kind_of
from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate, file_stem
from cribwright.exam.store.sitting import Sitting
from cribwright.files import write_whole
from cribwright.working.model.keys import Box

BOXES, PAGES = "boxes.csv", "pages.csv"
_LENGTHS = ("x", "y", "width", "height")
_UNSCANNABLE = (
    "These papers cannot be scanned, since the house template {}. "
    'docs/set/house-style.md says what scanning needs; layout = "sheet" works with any template.'
)


def answer_sheets_path(sitting: Sitting, candidate: Candidate) -> Path:
    return sitting.folder / "answer-sheets" / sitting.paper_path(candidate).name


def write_page_index(sitting: Sitting) -> list[str]:
    """Gives warnings about papers that cannot be scanned."""
    boxes_text, pages_text = StringIO(), StringIO()
    boxes, pages = csv.writer(boxes_text), csv.writer(pages_text)
    boxes.writerow(("candidate", "box", "option", "file", "page", *_LENGTHS))
    pages.writerow(("candidate", "file", "page", "role", "questions"))
    notes: dict[str, None] = {}
    for paper_id, path in _written_on(sitting):
        count, record = _record(path)
        if record is None:
            continue
        if not record["coded"] or not record["boxes"]:
            fault = "sets its own answer boxes" if record["coded"] else "leaves no room for the page codes"
            notes[_UNSCANNABLE.format(fault)] = None
            continue
        file = path.relative_to(sitting.folder).as_posix()
        asked = {
            label: (question.number, key.box)
            for question in sitting.papers.of(paper_id, issued=True)
            for label, key in question.labelled().items()
        }
        for box in record["boxes"]:
            option = "" if box["option"] is None else asked[box["box"]][1].options[box["option"]]
            lengths = (f"{box[name]:.2f}" for name in _LENGTHS)
            boxes.writerow((paper_id, box["box"], option, file, box["page"], *lengths))
        has_cover = path.parent.name == "papers"
        for page in range(1, count + 1):
            role, numbers = _contents(record, page, asked)
            pages.writerow((paper_id, file, page, "cover" if has_cover and page == 1 else role, numbers))
    write_whole(sitting.folder / PAGES, pages_text.getvalue())
    write_whole(sitting.folder / BOXES, boxes_text.getvalue())
    return list(notes)


def _contents(record: Any, page: int, asked: Mapping[str, tuple[int, Box]]) -> tuple[str, str]:
    """The role of a page, and the numbers of its questions."""
    boxes = [asked[box["box"]] for box in record["boxes"] if box["page"] == page]
    spaces = [space["question"] for space in record["working"] if space["page"] == page]
    if any(kind_of(box).is_automatic for _, box in boxes):
        role = "answers"
    else:
        role = "written" if boxes else "working" if spaces else "data"
    numbers = {number for number, _ in boxes} | set(filter(None, spaces))
    return role, " ".join(map(str, sorted(numbers)))


def _written_on(sitting: Sitting) -> Iterator[tuple[str, Path]]:
    """By the id that is printed on it. A spare that was given out was sat under its own."""
    is_sheet = sitting.exam.style.layout == "sheet"
    if not is_sheet and sitting.engine != "typst":
        return
    for paper_id in sitting.roster.every_id():
        paper = Candidate(paper_id, stem=file_stem(paper_id))
        path = answer_sheets_path(sitting, paper) if is_sheet else sitting.paper_path(paper)
        if path.exists():
            yield paper_id, path


def _record(path: Path) -> tuple[int, Any]:
    """The number of pages, and None for a paper that was printed without codes."""
    try:
        with closing(pypdfium2.PdfDocument(path.read_bytes())) as pdf:
            attached = (pdf.get_attachment(index) for index in range(pdf.count_attachments()))
            found = next((one for one in attached if one.get_name().endswith("places.json")), None)
            return len(pdf), found and json.loads(bytes(found.get_data()))
    except (OSError, ValueError, pypdfium2.PdfiumError) as error:
        raise InputError(f"{path}: cannot be read as a PDF. Delete it and build again.") from error
