"""The pages as they were printed: where their boxes are, and how they look with nothing written on them."""

import csv
from collections import defaultdict
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import pypdfium2

from cribwright.errors import InputError
from cribwright.exam.scans.pages import Area
from cribwright.scan.files import Grey, rendered

SCALE = 8  # pixels to the millimetre, for printed and aligned pages alike
_MM_PER_POINT = 25.4 / 72


class Place(NamedTuple):
    """A row of boxes.csv."""

    label: str
    option: str
    area: Area


class PrintedPage(NamedTuple):
    path: Path
    page: int
    role: str
    places: tuple[Place, ...] = ()

    def blank(self) -> Grey:
        try:
            with closing(pypdfium2.PdfDocument(self.path)) as document:
                return rendered(document[self.page - 1], SCALE * _MM_PER_POINT)
        except (OSError, pypdfium2.PdfiumError) as error:
            raise InputError(
                f"{self.path}: is needed to read its scans, and is missing or damaged. "
                "Delete any that is there, and run `cribwright build` again."
            ) from error


def printed_pages(folder: Path) -> dict[str, dict[int, PrintedPage]]:
    """By the id printed on the paper, and then by page."""
    try:
        stamps = tuple((folder / name).stat().st_mtime_ns for name in ("pages.csv", "boxes.csv"))
    except OSError as error:
        raise InputError(
            f"{error.filename}: is missing, so the places of the boxes are not known. Run `cribwright build` "
            'again. Papers can be scanned if Typst set them, or if they have [style] layout = "sheet".'
        ) from error
    return _read(folder, stamps)


@lru_cache(maxsize=1)
def _read(folder: Path, stamps: tuple[int, ...]) -> dict[str, dict[int, PrintedPage]]:
    places: dict[tuple[str, int], list[Place]] = defaultdict(list)
    papers: dict[str, dict[int, PrintedPage]] = defaultdict(dict)
    try:
        for row in _rows(folder / "boxes.csv"):
            area = Area(*(float(row[name]) for name in Area._fields))
            places[row["candidate"], int(row["page"])].append(Place(row["box"], row["option"], area))
        for row in _rows(folder / "pages.csv"):
            paper, page = row["candidate"], int(row["page"])
            papers[paper][page] = PrintedPage(
                folder / row["file"], page, row["role"], tuple(places[paper, page])
            )
    except (KeyError, ValueError, TypeError, csv.Error) as error:
        raise InputError(
            f"{folder}: its boxes.csv or pages.csv has been changed. Run `cribwright build` again."
        ) from error
    return dict(papers)


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
