"""How a sitting's scans stand: what is missing, doubled, or waiting for a person to place it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from cribwright.english import counted, listing
from cribwright.exam.scans.pages import CONTINUATION, ScannedPage, State, all_pages
from cribwright.exam.scans.scripts import ScannedScript, scanned_scripts
from cribwright.exam.store.sitting import Sitting
from cribwright.scan.printed import PrintedPage, printed_pages

_NOT_WRITTEN_ON = ("cover", "data")
_HEADINGS: dict[State, str] = {
    "foreign": "Pages of another sitting",
    "superseded": "Pages of a superseded issue",
    "unplaced": "Pages that could not be placed",
}


@dataclass(frozen=True, slots=True)
class Account:
    pages: list[ScannedPage]
    scripts: dict[str, ScannedScript]
    missing: dict[str, list[PrintedPage]]  # for candidates who have some pages
    missing_working: dict[str, list[PrintedPage]]  # the same, for pages with no boxes
    unseen: list[str]  # candidates with no page and no typed answers

    def having(self, *states: State) -> list[ScannedPage]:
        return [page for page in self.pages if page.state in states]

    @property
    def disputes(self) -> dict[tuple[str, int], list[ScannedPage]]:
        """The rival scans, by candidate and page."""
        rivals: dict[tuple[str, int], list[ScannedPage]] = defaultdict(list)
        for candidate, script in self.scripts.items():
            for page in script.pages:
                if page.page in script.disputed and page.role != CONTINUATION:
                    rivals[candidate, page.page].append(page)
        return dict(rivals)

    @property
    def unwritten(self) -> list[str]:
        """Whole scripts with nothing in any box: unused papers, or pencil that the scanner lost."""
        return [
            candidate
            for candidate, script in self.scripts.items()
            if script.boxes and all(box.state == "empty" for box in script.boxes.values())
        ]

    def lines(self) -> Iterator[str]:
        """Every page that is amiss is named, however many there are."""
        placed = len(self.having("placed"))
        scripts = counted(len(self.scripts), "script")
        yield f"Placed: {placed:,} of {counted(len(self.pages), 'page')}, in {scripts}."
        if copies := placed - sum(len(script.pages) for script in self.scripts.values()):
            yield f"Scanned more than once, and counted once: {counted(copies, 'page')}."
        if empty := self.having("empty"):
            yield f"Empty sides ({len(empty):,}): {listing((page.source for page in empty), 5)}."
        if self.missing:
            count = sum(map(len, self.missing.values()))
            yield f"Missing pages ({count:,}). Their boxes wait, and are not taken for blank:"
            yield from _by_pages(self.missing)
        if self.missing_working:
            yield "Also missing, though they have no boxes and may hold only working:"
            yield from _by_pages(self.missing_working)
        if disputes := self.disputes:
            yield f"Duplicates that differ ({len(disputes):,}). Each of these scripts waits as a whole:"
            for (candidate, number), rivals in disputes.items():
                yield f"  {candidate} page {number}: {' and '.join(x.source for x in rivals)}"
        for state, heading in _HEADINGS.items():
            if pages_amiss := self.having(state):
                yield f"{heading} ({len(pages_amiss):,}):"
                yield from (f"  {page.source}: {page.cause}" for page in pages_amiss)
        if unwritten := self.unwritten:
            yield f"No writing was found in any box of: {listing(unwritten)}. Look at those scripts."
        if self.unseen:
            yield f"No pages yet ({len(self.unseen):,}): {listing(self.unseen)}."


def _by_pages(missing: dict[str, list[PrintedPage]]) -> list[str]:
    """Those who lack the same pages share a line, as a whole class does if only its first sheets are in."""
    groups: dict[str, list[str]] = defaultdict(list)
    for candidate, pages in missing.items():
        groups[", ".join(str(x.page) for x in pages)].append(candidate)
    return [f"  {', '.join(candidates)}: page {numbers}" for numbers, candidates in groups.items()]


def account_of(sitting: Sitting) -> Account:
    found, printed, typed = scanned_scripts(sitting), printed_pages(sitting.folder), sitting.submissions.all()
    everybody = sitting.roster.all()
    scripts = {one.id: found[one.id] for one in everybody if one.id in found}
    missing: dict[str, list[PrintedPage]] = {}
    working: dict[str, list[PrintedPage]] = {}
    spares = {one.id: one.paper for one in everybody}
    for candidate, script in scripts.items():
        own = [page for page in script.pages if page.role != CONTINUATION]
        paper = printed.get(spares[candidate] or (own[0].paper if own else candidate), {})
        seen = {page.page for page in own}
        for page in paper.values():
            # A person may have given its answers from the paper itself, or said that there were none.
            if any(place.label not in script.boxes for place in page.places):
                missing.setdefault(candidate, []).append(page)
            elif page.page not in seen and not page.places and page.role not in _NOT_WRITTEN_ON:
                working.setdefault(candidate, []).append(page)
    unseen = [one.id for one in everybody if not one.spare and one.id not in scripts and one.id not in typed]
    return Account(all_pages(sitting), scripts, missing, working, unseen)
