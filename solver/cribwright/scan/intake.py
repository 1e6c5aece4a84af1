"""Taking scanned files into a sitting. Each page is recorded as it is read, so an interrupted run resumes."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cv2

from cribwright.exam.scans.pages import (
    ScannedFile,
    ScannedPage,
    find_file,
    pages_to_read,
    record_file,
    record_page,
)
from cribwright.exam.store.sitting import Sitting
from cribwright.files import write_whole
from cribwright.parallel import Progress, in_batches, in_order
from cribwright.scan.files import count_pages, gather
from cribwright.scan.placing import read_page
from cribwright.scan.printed import printed_pages
from cribwright.scan.same_side import earlier_scan

_BATCH = 4  # pages


class Intake(NamedTuple):
    read: int  # pages, in this run
    known: list[Path]  # files that had been given before
    skipped: list[Path]  # files in the folders that are not scans


def take_in_scans(
    sitting: Sitting, paths: Sequence[Path], jobs: int = 1, progress: Progress | None = None
) -> Intake:
    """If any file is refused, none is taken. Pages that an earlier run left unread are read too."""
    printed_pages(sitting.folder)
    files, skipped = gather(paths, sitting.folder)
    counts = [count_pages(path) for path in files]
    known = [path for path, count in zip(files, counts, strict=True) if not _keep(sitting, path, count)]
    to_read, done = pages_to_read(sitting), 0
    for pages in in_order(partial(_read, sitting.folder), in_batches(to_read, _BATCH), jobs):
        for page in pages:
            _record(sitting, page)
        done += len(pages)
        if progress:
            progress(done, len(to_read))
    return Intake(done, known, skipped)


def _record(sitting: Sitting, page: ScannedPage) -> None:
    """A second scan of a side joins the first, with whoever has it and whatever was confirmed on it."""
    if page.state == "placed" and (twin := earlier_scan(sitting, page)):
        page = replace(page, side=twin.side)
        # A spare's pages stay under its own id, so that they go with it if it is taken back.
        if twin.candidate not in ("", sitting.roster.get(page.paper).id):
            page = replace(page, candidate=twin.candidate)
    record_page(sitting, page)


def _keep(sitting: Sitting, path: Path, pages: int) -> bool:
    """Copy the file into the sitting, and say whether it is new there."""
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    known = find_file(sitting, digest)
    name = re.sub(r"[^A-Za-z0-9._-]+", "_", path.name)[-60:]
    kept = known.path if known else f"scans/originals/{digest[:12]}-{name}"
    if not (sitting.folder / kept).exists():
        write_whole(sitting.folder / kept, path)
    if not known:
        record_file(sitting, digest, path.name, kept, pages)
    return not known


def _read(folder: Path, batch: Sequence[tuple[ScannedFile, int]]) -> list[ScannedPage]:
    cv2.setNumThreads(1)  # each core has a process of its own
    with Sitting.open(folder) as sitting:
        return [read_page(sitting, file, number) for file, number in batch]
