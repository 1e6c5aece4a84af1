"""All the papers in one file for the print room, each starting on a fresh sheet."""

import re
from collections.abc import Sequence
from contextlib import closing
from io import BytesIO
from pathlib import Path

import pypdfium2

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.sitting import Sitting
from cribwright.parallel import in_batches
from cribwright.render.document import Document, Paragraph, plain
from cribwright.render.documents.from_sitting import front_of, style_of
from cribwright.render.engines import to_pdf
from cribwright.render.output.page_index import answer_sheets_path

PAPERS_PER_VOLUME = 500  # which bounds the memory that joining them takes


def volumes(folder: Path, candidates: Sequence[Candidate]) -> dict[Path, Sequence[Candidate]]:
    """Each print file with its candidates, in the roster's order and then the spares."""
    ordered = sorted(candidates, key=lambda candidate: candidate.spare)
    groups = in_batches(ordered, PAPERS_PER_VOLUME)
    names = [f"papers-{n}.pdf" for n in range(1, len(groups) + 1)] if len(groups) > 1 else ["papers.pdf"]
    return {folder / "print" / name: group for name, group in zip(names, groups, strict=False)}


def joined_papers(sitting: Sitting, candidates: Sequence[Candidate]) -> bytes:
    with closing(pypdfium2.PdfDocument.new()) as volume:
        for candidate in candidates:
            _append_file(volume, sitting.paper_path(candidate))
            if len(volume) % 2:
                _append(volume, to_pdf(_blank_page(sitting, candidate)))
            if sitting.exam.style.layout == "sheet":
                _append_file(volume, answer_sheets_path(sitting, candidate))
        saved = BytesIO()
        volume.save(saved)
    return _repeatable(saved.getvalue())


def _append_file(volume: pypdfium2.PdfDocument, path: Path) -> None:
    try:
        _append(volume, path.read_bytes())
    except (OSError, pypdfium2.PdfiumError) as error:
        raise InputError(f"{path}: cannot be read as a PDF. Delete it and build again.") from error


def _append(volume: pypdfium2.PdfDocument, pdf: bytes) -> None:
    with closing(pypdfium2.PdfDocument(pdf)) as source:
        volume.import_pages(source)


def _blank_page(sitting: Sitting, candidate: Candidate) -> Document:
    front = front_of(sitting, candidate)
    notice = Paragraph(plain("This page is blank."), centred=True)
    return Document("blank", front.title, (notice,), style_of(sitting, candidate), footer=front.owner)


def _repeatable(pdf: bytes) -> bytes:
    """Blank out the time and the random id that PDFium writes, without moving anything else."""
    for pattern in (rb"/CreationDate ?\(D:[^)]*\)", rb"/ID ?\[<[0-9A-F]+> ?<[0-9A-F]+>\]"):
        pdf = re.sub(pattern, lambda found: b" " * len(found[0]), pdf)
    return pdf
