"""Giving more time, reopening a paper, and replacing a link.

Each function takes a candidate's id, or an empty one for everybody, and gives lines to show.
"""

from datetime import UTC, datetime

from cribwright.english import counted
from cribwright.errors import InputError
from cribwright.exam.issue.deadlines import closing, has_used_attempt, local_time, phase
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting

_MOST_MINUTES = 525_600  # a year


def meant_by(sitting: Sitting, typed: str) -> str:
    """The id that was typed, or an empty one for the word "all"."""
    if not typed.strip():
        raise InputError("Give a candidate's id, or the word all.")
    is_everybody = typed.strip().lower() == "all" and not sitting.roster.find(typed.strip())
    return "" if is_everybody else sitting.roster.meant_by(typed).id


def extend(
    sitting: Sitting, candidate_id: str, minutes: float, note: str = "", by: str = "", undo: bool = False
) -> list[str]:
    """Add to the closing time, or to the present if that has passed. `undo` takes minutes back."""
    lines = _add_time(sitting, candidate_id, minutes, note, by, undo)
    if undo:
        return lines
    if candidate_id and has_used_attempt(sitting, sitting.exam, candidate_id):
        lines.append("They have submitted, and only the first submission counts. To let them go on, reopen.")
    elif not candidate_id and sitting.exam.marking.attempt == "first":
        lines.append("Those who pressed Submit cannot go on, unless you reopen their papers.")
    return lines


def _add_time(
    sitting: Sitting, candidate_id: str, minutes: float, note: str, by: str, undo: bool = False
) -> list[str]:
    if not 0 < minutes <= _MOST_MINUTES:
        raise InputError(f"Give a number of minutes above 0 and up to {_MOST_MINUTES:,}, not {minutes:g}.")
    with sitting.transaction():
        before = closing(sitting, candidate_id)
        if before is None:
            raise InputError(
                "The exam has no closing time to extend. Give `closes` in the exam file, and build again."
            )
        if undo:
            _check_given(sitting, candidate_id, minutes)
        details = {"minutes": -minutes if undo else minutes}
        sitting.decisions.record(Decision("extend", candidate_id, note=note, by=by, details=details))
        after = closing(sitting, candidate_id) or before
    verb = "may answer until" if after > datetime.now(UTC) else "had until"
    besides = "" if candidate_id else ", or until their own closing time if that is later"
    lines = [f"{candidate_id or 'Everybody'} {verb} {local_time(sitting.exam, after, day=True)}{besides}."]
    if not undo and sitting.decisions.having("release"):
        lines.append(
            "Warning: results have been released, so cribs may have been seen. "
            "Everybody's results are hidden until this time is up."
        )
    return lines


def _check_given(sitting: Sitting, candidate_id: str, minutes: float) -> None:
    given = sum(
        x.details["minutes"] for x in sitting.decisions.having("extend") if x.candidate == candidate_id
    )
    if minutes > given:
        raise InputError(
            f"Only {counted(given, 'minute')} can be taken back from {candidate_id or 'everybody'}. "
            "To end the exam sooner, bring `closes` forward in the exam file and build again."
        )


def reopen(
    sitting: Sitting, candidate_id: str, minutes: float = 0, note: str = "", by: str = ""
) -> list[str]:
    """Let them answer again, for `minutes` more if any. What they have submitted stands until they do."""
    with sitting.transaction():
        sitting.decisions.record(Decision("reopen", candidate_id, note=note, by=by))
        lines = _add_time(sitting, candidate_id, minutes, note, by) if minutes else []
        if phase(sitting, candidate_id) == "closed":
            raise InputError(
                "Time is up, so say how many minutes to give."
                if sitting.exam.online.closes
                else "Releasing the results closed the exam. Give `closes` in the exam file, and build again."
            )
    whose = f"The paper of {candidate_id}" if candidate_id else "Every paper"
    return [f"{whose} is open again. What was submitted stands until it is replaced.", *lines]


def replace_link(sitting: Sitting, candidate_id: str, note: str = "", by: str = "") -> list[str]:
    with sitting.transaction():
        for one in [candidate_id] if candidate_id else sitting.roster.tokens():
            sitting.roster.replace_token(one)
        sitting.decisions.record(Decision("relink", candidate_id, note=note, by=by))
    lines = [
        f"{candidate_id or 'Everybody'} has a new link. The old one is dead, and saved answers are kept."
    ]
    if sitting.exam.online.address:
        lines.append("The code on a printed cover holds the old link, so send the new one.")
    return lines
