"""Checks that the ids of a build mean the people whom they seem to."""

from collections.abc import Sequence

from cribwright.errors import InputError
from cribwright.exam.config.load import ExamFile
from cribwright.exam.config.roster import Candidate, file_stem, folded, loosely
from cribwright.exam.store.candidates import unknown_id_hint


def check_entrants(roster: Sequence[Candidate], entered: Sequence[Candidate]) -> None:
    """Refuse an id that would share a file, or that is somebody's id as a spreadsheet has changed it."""
    spares_given = [Candidate(candidate.paper, spare=True) for candidate in entered if candidate.paper]
    by_file = {folded(file_stem(candidate.id)): candidate for candidate in (*entered, *spares_given)}
    known = {candidate.id for candidate in entered}
    listed = {candidate.id for candidate in roster}
    missing = {loosely(candidate_id): candidate_id for candidate_id in known - listed}
    for candidate in roster:
        if candidate.id not in known and (earlier := missing.get(loosely(candidate.id))):
            raise InputError(
                f"The roster has '{candidate.id}' where the sitting has '{earlier}'. Write the id as it was "
                "first given; if they are two people, list both, with ids that differ by more than capitals."
            )
        other = by_file.setdefault(folded(file_stem(candidate.id)), candidate)
        if other.spare != candidate.spare:
            raise InputError(f"The id '{candidate.id}' is that of a spare paper. Give the candidate another.")
        if other.id != candidate.id:
            raise InputError(
                f"The ids '{other.id}' and '{candidate.id}' would share a file name. Change one of them."
            )


def same_people(roster: Sequence[Candidate], entered: Sequence[Candidate]) -> list[str]:
    """Warnings of a new id with the email address of one that the roster lacks, such as a walk-in's."""
    known, listed = ({candidate.id for candidate in group} for group in (entered, roster))
    unlisted = {folded(x.email): x.id for x in entered if x.email and x.id not in listed}
    return [
        f"Warning: {x.id} has the email address of {earlier}, so one person may now have two papers."
        for x in roster
        if x.id not in known and (earlier := unlisted.get(folded(x.email)))
    ]


def check_named(exam_file: ExamFile, known: list[str]) -> None:
    """A slip in an id here would silently cost somebody their large print or extra time."""
    exam = exam_file.exam
    named = [(("style", "large_print"), name) for name in exam.style.large_print]
    named += [(("online", "extra_minutes"), name) for name in exam.online.extra_minutes]
    for address, candidate_id in named:
        if candidate_id not in known:
            raise InputError(
                f"{exam_file.text.place([*address, candidate_id])}: '{address[1]}' names '{candidate_id}', "
                f"who is not on the roster. {unknown_id_hint(candidate_id, known)}"
            )
