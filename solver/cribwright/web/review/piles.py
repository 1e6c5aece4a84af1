"""The cases that one person may see, in a pile for each box and each sort of work."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cribwright.exam.attachments import attached
from cribwright.exam.scans.scripts import scanned_script
from cribwright.exam.store.decisions import Decision
from cribwright.marker.results import Results, Ruling
from cribwright.marker.review.queue import Case, marked_cases, review_queue
from cribwright.marker.review.second_marking import sample
from cribwright.web.review.reviewers import Reviewer
from cribwright.web.state import current_state

# "held" waits for a decision on an earlier box, and "second" is to be marked again, blind.
View = Literal["waiting", "held", "second", "marked"]

_CASES_A_PAGE = 20


class Item(NamedTuple):
    case: Case
    alias: str  # of its first candidate
    decision: Decision | None  # only where it may be seen


class Pile(NamedTuple):
    view: View
    label: str
    problem_id: str
    items: list[Item]

    def page(self, who: Reviewer, start: int = 0) -> list[Item]:
        """What is to be marked is shared out. What has been marked is gone through from `start`."""
        if self.view == "marked":
            return self.items[start : start + _CASES_A_PAGE]
        by_name = {share_name(self.view, item.alias): item for item in self.items}
        return [by_name[x] for x in current_state().shares.deal(who.identity, list(by_name), _CASES_A_PAGE)]


def share_name(view: str, alias: str) -> str:
    return f"{view} {alias}"


def _needs_a_name(case: Case) -> bool:
    """Nobody can find a sheet of paper without knowing whose it is."""
    return attached(case.box.typed).on_paper and not scanned_script(
        current_state().sitting, case.candidates[0]
    )


def piles_for(who: Reviewer, results: Results, log: Sequence[Decision]) -> list[Pile]:
    """A marker sees no mark but their own, so that a second marking is blind."""
    state = current_state()
    is_anonymous, percentage = state.team.is_anonymous, state.team.second_marking
    found: list[tuple[View, Case, Decision | None]] = [
        ("held" if case.box.code is Ruling.AWAITS_EARLIER else "waiting", case, None)
        for case in review_queue(results)
    ]
    if percentage:
        found += [("second", case, None) for case, x in sample(results, log, percentage) if x.by != who.name]
    found += [
        ("marked", case, decision)
        for case, decision in marked_cases(results, log)
        if who.marker is None or (decision.by == who.name and decision.action == "mark")
    ]
    piles: dict[tuple[View, str, str], list[Item]] = {}
    for view, case, decision in found:
        label = case.box.label
        if who.may_mark(label) and not (is_anonymous and who.marker and _needs_a_name(case)):
            item = Item(case, state.aliases.of(case.candidates[0], label), decision)
            piles.setdefault((view, label, case.problem_id), []).append(item)
    for items in piles.values() if is_anonymous else ():
        items.sort(key=lambda item: item.alias)  # the roster's order would be a clue
    return [Pile(*place, items) for place, items in piles.items()]
