"""Recording that a spare paper was sat by a walk-in, or by somebody whose own paper was mislaid."""

from dataclasses import replace
from datetime import datetime

from cribwright.errors import InputError
from cribwright.exam.amend.moves import overrides_left
from cribwright.exam.config.roster import Candidate, checked_roster, folded
from cribwright.exam.issue.changes import listed
from cribwright.exam.issue.deadlines import SOURCE, latest_online
from cribwright.exam.issue.id_checks import check_entrants
from cribwright.exam.issue.plan import Drawn, Plan, with_corrections
from cribwright.exam.scans.pages import CONTINUATION, placed_pages
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.folder import set_aside
from cribwright.exam.store.sitting import Sitting


def give_spare(sitting: Sitting, spare_id: str, candidate: Candidate, *, both: bool = False) -> Candidate:
    """Mark the candidate against that paper from now on, with any answers on file under either id."""
    (candidate,) = checked_roster([("The walk-in", candidate)])
    with sitting.transaction():
        spare_id = _spelt_as_issued(sitting, spare_id)
        holder = sitting.roster.get(spare_id)
        if holder.id == candidate.id and not holder.spare:
            return holder
        if not holder.spare:
            raise InputError(f"{spare_id} has already been given to {holder.id}. Check the paper's number.")
        holder = _enter(sitting, candidate)
        if not both and _has_answers(sitting, holder.id) and _has_answers(sitting, spare_id):
            raise InputError(
                f"There are answers under both {holder.id} and {spare_id}, so they may be two people. "
                f"Check the id. To mark all of them against {spare_id}, "
                "add --both."
            )
        sitting.papers.add(copied_paper(sitting, spare_id, holder.id))
        sitting.roster.hand_over(spare_id, holder.id)
        sitting.decisions.record(Decision("spare", holder.id, details={"paper": spare_id}))
        set_aside(sitting.folder, [holder.stem])
    return replace(holder, paper=spare_id)


def take_back_spare(sitting: Sitting, spare_id: str, candidate_id: str) -> list[str]:
    """Undo `give_spare`. What was typed online since answered the spare's numbers, so it goes with them."""
    with sitting.transaction():
        spare_id = _spelt_as_issued(sitting, spare_id)
        holder = sitting.roster.meant_by(candidate_id)
        if holder.paper != spare_id:
            raise InputError(f"{spare_id} has not been given to {holder.id}, so there is nothing to undo.")
        given = sitting.decisions.having("spare", about=holder.id)[-1].at
        assert given
        own = own_paper(sitting, holder.id, given)
        copy = copied_paper(sitting, holder.id, spare_id)  # it may have been remarked or reissued meanwhile
        saved = {label: x.text for label, x in sitting.drafts.of(holder.id).items() if x.at > given}
        sitting.roster.take_back(spare_id)
        sitting.papers.add([*copy, *own])
        since = [x for x in sitting.submissions.of(holder.id) if x.received > given]
        for submission in (x for x in since if x.source == SOURCE):
            sitting.submissions.move(submission.id, spare_id)
        if saved:
            _split_drafts(sitting, holder.id, spare_id, saved)
        details = {"paper": spare_id}
        sitting.decisions.record(Decision("unspare", holder.id, details=details))
        set_aside(sitting.folder, [holder.stem])
    lines = [f"{spare_id} is a spare again, and {holder.id} is marked against a paper of their own."]
    if kept := [f"{x.receipt} ({x.source})" for x in since if x.source != SOURCE]:
        lines.append(
            f"These came from sheets since, and stay with {holder.id}: {listed(kept)}. "
            f"If they answer {spare_id}, use `cribwright move`."
        )
    if sheets := [x.source for x in placed_pages(sitting, holder.id) if x.role == CONTINUATION]:
        lines.append(
            f"These continuation sheets stay with {holder.id}: {listed(sheets)}. "
            "If they are somebody else's, assign them again under Scans."
        )
    return [*lines, *overrides_left(sitting, holder.id)]


def _split_drafts(sitting: Sitting, holder_id: str, spare_id: str, saved: dict[str, str]) -> None:
    """Give the spare the texts that were saved while it was held."""
    for one, typed_since in ((holder_id, {}), (spare_id, saved)):
        kept = {label: x.text for label, x in sitting.drafts.of(one).items() if label not in saved}
        latest = latest_online(sitting.submissions.of(one))
        sitting.drafts.replace(one, (latest.answers if latest else {}) | kept | typed_since)


def copied_paper(sitting: Sitting, source_id: str, target_id: str) -> Drawn:
    issued, in_force = sitting.papers.of(source_id, issued=True), sitting.papers.of(source_id)
    return [
        (target_id, (first,) if first == last else (first, last))
        for first, last in zip(issued, in_force, strict=True)
    ]


def own_paper(sitting: Sitting, candidate_id: str, given: datetime) -> Drawn:
    """The one that the spare replaced. A question that they never had, or that was reissued, is drawn."""
    plan, log = Plan.stored_in(sitting), sitting.decisions.having("reissue")
    reissued = {number for x in log if x.at and x.at > given for number in x.details["questions"]}
    earlier = {x.number: x for x in sitting.papers.replaced(candidate_id, given) if x.number not in reissued}
    missing = [number for number in plan.slots if number not in earlier]
    paper = [question for _, drawn in plan.draw([candidate_id], missing, 1) for question in drawn]
    for number in plan.slots.keys() & earlier.keys():
        slot = next(x for x in plan.slots[number] if x.issued.problem_id == earlier[number].problem_id)
        paper.append((candidate_id, with_corrections(earlier[number], slot)))
    return paper


def _has_answers(sitting: Sitting, candidate_id: str) -> bool:
    on_paper = any(box.inked for page in placed_pages(sitting, candidate_id) for box in page.readings)
    return bool(on_paper or sitting.submissions.of(candidate_id) or sitting.drafts.of(candidate_id))


def _spelt_as_issued(sitting: Sitting, wanted: str) -> str:
    """A spare paper may be named by its number alone."""
    entered = sitting.roster.all()
    unused = [candidate.id for candidate in entered if candidate.spare]
    for spare_id in unused + [candidate.paper for candidate in entered if candidate.paper]:
        if folded(wanted) == folded(spare_id) or wanted.lstrip("0") == spare_id.partition("-")[2].lstrip("0"):
            return spare_id
    remedy = (
        f"Those not yet given are: {listed(unused)}."
        if unused
        else "Raise `spares` in the exam file and build again to make more."
    )
    raise InputError(f"{sitting.folder}: has no spare paper '{wanted}'. {remedy}")


def _enter(sitting: Sitting, candidate: Candidate) -> Candidate:
    check_entrants([candidate], sitting.roster.all())
    known = sitting.roster.find(candidate.id)
    if known is None:
        sitting.roster.add(candidate)
    elif known.paper:
        raise InputError(f"{known.id} has already been given {known.paper}, and can sit only one paper.")
    elif candidate.name and known.name and folded(candidate.name) != folded(known.name):
        raise InputError(
            f"{known.id} is on the roster as '{known.name}', not '{candidate.name}'. "
            "Check the id, or leave out --name if this is the same person."
        )
    else:
        sitting.roster.amend(
            replace(known, name=known.name or candidate.name, email=candidate.email or known.email)
        )
    return sitting.roster.get(candidate.id)
