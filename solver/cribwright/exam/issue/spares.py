"""Recording that a spare paper was sat by a walk-in, or by somebody whose own paper was mislaid."""

from dataclasses import replace

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate, checked_roster, folded
from cribwright.exam.issue.changes import listed
from cribwright.exam.issue.id_checks import check_entrants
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
                f"Check the id, since this cannot be undone. To mark all of them against {spare_id}, "
                "add --both."
            )
        issued, in_force = sitting.papers.of(spare_id, issued=True), sitting.papers.of(spare_id)
        sitting.papers.add(
            (holder.id, (first,) if first == last else (first, last))
            for first, last in zip(issued, in_force, strict=True)
        )
        sitting.roster.hand_over(spare_id, holder.id)
        sitting.decisions.record(Decision("spare", holder.id, details={"paper": spare_id}))
        set_aside(sitting.folder, [holder.stem])
    return replace(holder, paper=spare_id)


def _has_answers(sitting: Sitting, candidate_id: str) -> bool:
    return bool(sitting.submissions.of(candidate_id) or sitting.drafts.of(candidate_id))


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
