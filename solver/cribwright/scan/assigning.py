"""What a person does with a page: say whose it is, or set it aside. Either can be done again."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.page_codes import has_present_numbers
from cribwright.exam.issue.spares import copied_paper, own_paper
from cribwright.exam.scans.pages import CONTINUATION, ScannedPage, placed_pages, record_page, sides_of_sheet
from cribwright.exam.scans.scripts import numbers_asked
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.folder import set_aside
from cribwright.exam.store.sitting import Sitting
from cribwright.render.output.print_sitting import print_sitting
from cribwright.scan import require_extra


def put_aside(sitting: Sitting, page: ScannedPage, by: str) -> None:
    """With any other scan of the same side. It stays on record, and counts for nobody."""
    with _moving(sitting, page, by):
        for one in _with_its_copies(sitting, page):
            record_page(sitting, replace(one, state="set aside", candidate="", by=by))


def add_as_working(sitting: Sitting, page: ScannedPage, candidate: Candidate, by: str) -> None:
    """As a continuation sheet, on which no box is read. The other side of a numbered sheet goes with it."""
    _check_image(page)
    sides = sides_of_sheet(sitting, page.serial) if page.serial else []
    # Photocopies of a sheet share its number, so its other side must be the only one, and next in the file.
    others = [x for x in sides if x.file == page.file and abs(x.number - page.number) == 1]
    others = [x for x in others if len(sides) == 2 and x.page != page.page]
    others = [x for x in others if x.state == "unplaced" or (x.candidate and x.candidate == page.candidate)]
    with _moving(sitting, page, by):
        _put_copies_aside(sitting, page, by)
        for one in (page, *others):
            sheet = replace(one, role=CONTINUATION, paper="", readings=(), cause="")
            record_page(sitting, replace(sheet, state="placed", candidate=candidate.id, by=by))


def assign(
    sitting: Sitting,
    page: ScannedPage,
    candidate: Candidate,
    number: int,
    by: str,
    *,
    their_copy: bool = False,
) -> None:
    """Take it for that page of the candidate's script.

    A page that is printed with another candidate's numbers is refused, unless they sat `their_copy` of that
    paper. They are then marked against its numbers.
    """
    require_extra()
    from cribwright.scan.placing import open_sheet, read_as
    from cribwright.scan.printed import printed_pages
    from cribwright.scan.same_side import earlier_scan

    _check_image(page)
    sheet = open_sheet(sitting, page.file, page.number)
    is_coded = bool(sheet.code and page.paper)
    paper = page.paper if is_coded else candidate.paper or candidate.id
    printed = printed_pages(sitting.folder).get(paper, {})
    if number not in printed:
        raise InputError(f"The paper of {paper} has no page {number}. Its pages are 1 to {len(printed)}.")
    is_borrowed = numbers_asked(sitting, paper) != numbers_asked(sitting, candidate.id)
    if is_borrowed:
        _check_borrowing(sitting, paper, candidate, their_copy)
    # A spare's pages stay under its own id, so that they go with it if it is taken back.
    whose = paper if paper == candidate.paper else candidate.id
    told = replace(page, candidate=whose, paper=paper, by=by, side=0)
    read = read_as(sitting, told, sheet, printed[number])
    if sheet.code and not has_present_numbers(sitting, paper, sheet.code):
        read = replace(read, readings=tuple(x._replace(asked="") for x in read.readings))
    twin = earlier_scan(sitting, read)
    with _moving(sitting, page, by):
        if is_borrowed:
            _lend_numbers(sitting, paper, candidate, by)
        _put_copies_aside(sitting, page, by)
        record_page(sitting, replace(read, side=twin.side if twin else 0))


def _put_copies_aside(sitting: Sitting, page: ScannedPage, by: str) -> None:
    for copy in _with_its_copies(sitting, page):
        if copy.id != page.id:
            record_page(sitting, replace(copy, state="set aside", candidate="", by=by))


def _with_its_copies(sitting: Sitting, page: ScannedPage) -> list[ScannedPage]:
    if page.state != "placed":
        return [page]
    return [x for x in placed_pages(sitting, page.candidate) if x.side == page.side]


def _check_image(page: ScannedPage) -> None:
    if not page.image:
        raise InputError(f"{page.source} is damaged. Scan that sheet again, and set this one aside.")


def _check_borrowing(sitting: Sitting, paper: str, candidate: Candidate, their_copy: bool) -> None:
    if sitting.roster.get(paper).spare and not their_copy:
        raise InputError(f"This is a page of {paper}. Say who sat that paper with `cribwright spare`.")
    if not their_copy:
        raise InputError(
            f"This page has the numbers of the paper of {paper}. If {candidate.id} sat a copy of that paper, "
            "tick the box that says so, and they will be marked against its numbers."
        )
    own_pages = [x for x in placed_pages(sitting, candidate.id) if any(box.inked for box in x.readings)]
    if own_pages or sitting.submissions.of(candidate.id) or sitting.drafts.of(candidate.id):
        raise InputError(
            f"{candidate.id} already has answers to their own paper, and can be marked against only one. "
            "Check the id."
        )


def _lend_numbers(sitting: Sitting, paper: str, candidate: Candidate, by: str) -> None:
    for unused in placed_pages(sitting, candidate.id):
        if unused.role != CONTINUATION:
            record_page(sitting, replace(unused, state="set aside", candidate="", by=by))
    sitting.papers.add(copied_paper(sitting, paper, candidate.id))
    sitting.decisions.record(Decision("spare", candidate.id, by=by, details={"paper": paper, "copy": True}))
    set_aside(sitting.folder, [candidate.stem])


def _return_numbers(sitting: Sitting, candidate_id: str, by: str) -> None:
    """Whoever is left with no page of the paper that they were said to have sat has their own again."""
    log = sitting.decisions.of(candidate_id) if candidate_id else []
    lent = next((x for x in reversed(log) if x.action in ("spare", "unspare")), None)
    if not (lent and lent.at and lent.details.get("copy")) or sitting.submissions.of(candidate_id):
        return
    if any(page.paper for page in placed_pages(sitting, candidate_id)):
        return
    sitting.papers.add(own_paper(sitting, candidate_id, lent.at))
    sitting.decisions.record(
        Decision("unspare", candidate_id, by=by, details={"paper": lent.details["paper"]})
    )
    set_aside(sitting.folder, [sitting.roster.get(candidate_id).stem])


@contextmanager
def _moving(sitting: Sitting, page: ScannedPage, by: str) -> Iterator[None]:
    """All at once, and with whatever follows for the candidate who had the page."""
    with sitting.transaction():
        before = sitting.decisions.latest_id()
        yield
        _return_numbers(sitting, page.candidate, by)
        has_changed_papers = sitting.decisions.latest_id() != before
    if has_changed_papers:
        # A paper was set aside, and the places of everybody's boxes went with it.
        print_sitting(sitting.folder, engine=sitting.engine, jobs=1, cribs=False)
