"""Printing whatever a sitting lacks. Each file appears whole, so an interrupted build resumes."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from cribwright.errors import RenderError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.sitting import Sitting
from cribwright.files import remove_outdated, write_whole
from cribwright.parallel import Progress, in_batches, in_order, job_count
from cribwright.render.document import Document
from cribwright.render.documents.from_sitting import (
    answer_sheets_of,
    common_answers_of,
    continuation_of,
    crib_of,
    paper_of,
)
from cribwright.render.documents.marking_guide import guide_of
from cribwright.render.engines import engine_named
from cribwright.render.output.page_index import BOXES, PAGES, answer_sheets_path, write_page_index
from cribwright.render.output.print_file import joined_papers, volumes

GUIDE = "marking-guide.pdf"
CONTINUATION = "print/continuation.pdf"

_BATCH = 6  # documents: enough to be worth sending to a worker, and few enough to keep the bar moving
_HELD_BACK = 70  # cribs


@dataclass(frozen=True, slots=True)
class Order:
    """A document to print. `compose` is a function of a module, so that it can be sent to a worker."""

    compose: Callable[[Sitting, Candidate], Document]
    candidate: Candidate
    path: Path
    engine: str = ""  # in place of the sitting's own


@dataclass(frozen=True, slots=True)
class Printed:
    new: int  # documents written by this run
    print_files: tuple[Path, ...]
    answers_sheet: Path | None
    notes: tuple[str, ...]  # warnings, each once
    missing: str  # what to install, when only sources could be written


def print_sitting(
    folder: Path,
    *,
    engine: str = "typst",
    jobs: int | None = None,
    progress: Progress | None = None,
    cribs: bool = True,
) -> Printed:
    """Write the missing papers and cribs, then the print file. `progress` gets (done, total)."""
    missing = engine_named(engine).missing()
    with Sitting.open(folder) as sitting:
        folder, candidates = sitting.folder, sitting.roster.all()
        print_files = volumes(folder, candidates)
        orders: list[Order] = []
        ready_after: dict[Path, int] = {}  # how many orders each print file waits for
        for path, group in print_files.items():
            # A crib follows its paper, whose figures it shares. The last few wait, to overlap the joining.
            held: list[Order] = []
            for place, one in enumerate(group):
                orders += _lacking(_papers(sitting, one))
                later = held if place >= len(group) - _HELD_BACK else orders
                later += _lacking([Order(crib_of, one, sitting.crib_path(one))] if cribs else [])
            ready_after[path] = len(orders)
            orders += held
        is_common = sitting.exam.papers != "personal"
    answers = folder / "answers.pdf" if is_common and candidates and cribs else None
    if candidates:
        # A crib that has gone may have been corrected, and what is made from all the keys with it.
        shared = [Order(common_answers_of, candidates[0], answers)] if answers else []
        shared += [Order(guide_of, candidates[0], folder / GUIDE)] if cribs else []
        if any(order.compose is crib_of for order in orders):
            for order in shared:
                remove_outdated(order.path)
        shared.append(Order(continuation_of, candidates[0], folder / CONTINUATION, "typst"))
        # Ahead of the last cribs, so that one core is not left to do these alone.
        place = max(ready_after.values())
        orders[place:place] = _lacking(shared)
    if any(order.compose in (paper_of, answer_sheets_of) for order in orders):
        _remove_print_files(folder)

    def advance(done: int, total: int) -> None:
        """A print file is joined as soon as its papers are there, while other processes print the cribs."""
        if progress:
            progress(done, total)
        for path, group in print_files.items():
            if not missing and done >= ready_after[path] and not path.exists():
                _join(folder, path, group)

    notes = print_orders(folder, orders, engine=engine, jobs=jobs, progress=advance)
    with Sitting.open(folder) as sitting:
        notes += tuple(write_page_index(sitting))
    if missing:
        return Printed(len(orders), (), None, notes, missing)
    return Printed(len(orders), tuple(print_files), answers, notes, missing)


def _papers(sitting: Sitting, candidate: Candidate) -> Iterator[Order]:
    yield Order(paper_of, candidate, sitting.paper_path(candidate))
    if sitting.exam.style.layout == "sheet":
        yield Order(answer_sheets_of, candidate, answer_sheets_path(sitting, candidate), "typst")


def _lacking(orders: Iterable[Order]) -> list[Order]:
    return [order for order in orders if not order.path.exists()]


def print_orders(
    folder: Path,
    orders: Sequence[Order],
    *,
    engine: str = "typst",
    jobs: int | None = None,
    progress: Progress | None = None,
) -> tuple[str, ...]:
    """Print documents of a sitting on all cores, and give the warnings."""
    batches = in_batches(orders, _BATCH)
    notes: dict[str, None] = {}
    report = progress or (lambda done, total: None)
    report(0, len(orders))
    for count, cautions in enumerate(in_order(partial(_print, folder, engine), batches, job_count(jobs)), 1):
        notes |= dict.fromkeys(cautions)
        report(min(count * _BATCH, len(orders)), len(orders))
    return tuple(notes)


def write_document(document: Document, path: Path, engine: str = "typst") -> None:
    """Write the PDF, if the engine can make one, after any sources that belong beside it."""
    chosen = engine_named(engine)
    sources = chosen.sources(document, path.stem)
    if chosen.KEEPS_SOURCES:
        for name, content in sources.items():
            # Figures are shared between documents, and another worker may have one open.
            beside = path.parent / name
            if not beside.is_file() or beside.read_bytes() != content:
                write_whole(beside, content)
    if not chosen.missing():
        write_whole(path, chosen.pdf(sources))


@contextmanager
def gathered_warnings() -> Iterator[list[str]]:
    """What the engines warned of inside the `with` block; the list is filled when it ends."""
    notes: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield notes
    notes += dict.fromkeys(str(caution.message) for caution in caught if caution.category is UserWarning)


def _print(folder: Path, engine: str, orders: Sequence[Order]) -> list[str]:
    with gathered_warnings() as notes, Sitting.open(folder) as sitting:
        for order in orders:
            try:
                write_document(order.compose(sitting, order.candidate), order.path, order.engine or engine)
            except RenderError as error:
                raise RenderError(f"{order.path}: cannot be printed. {error}") from error
    return notes


def _join(folder: Path, path: Path, candidates: Sequence[Candidate]) -> None:
    # Anything to warn of was said when the papers were printed.
    with gathered_warnings(), Sitting.open(folder) as sitting:
        write_whole(path, joined_papers(sitting, candidates))


def _remove_print_files(folder: Path) -> None:
    """Before any paper is printed, so that no interruption leaves a print file or index that lacks one."""
    for path in [*(folder / "print").glob("papers*.pdf"), folder / BOXES, folder / PAGES]:
        remove_outdated(path)
