"""The marker's results, kept between requests so that one decision re-marks only those whom it concerns."""

import threading

from cribwright.exam.config.model import Exam
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import CandidateResult, Results
from cribwright.marker.sitting.mark_sitting import mark_scripts, mark_sitting
from cribwright.marker.sitting.scripts import Script, grounds_of, script_of, scripts

_WORTH_MARKING_ALL = 250  # which the marker does in several processes


def marked_afresh(sitting: Sitting) -> Results:
    """A large class is marked in other processes, which leaves this one to save answers."""
    return mark_sitting(sitting, stay_free=True)


def _grounds(exam: Exam, script: Script) -> object:
    """A remark or a reissue is logged, so these are all that a result depends on."""
    return script.candidate, exam, grounds_of(exam, script)


class Marks:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting
        self._kept: dict[str, tuple[object, CandidateResult]] = {}
        self._lock = threading.Lock()

    def of(self, candidate_id: str) -> CandidateResult:
        """Without waiting for the rest of the class to be marked."""
        script = script_of(self._sitting, candidate_id)
        grounds, kept = _grounds(self._sitting.exam, script), self._kept.get(script.candidate.id)
        if kept is None or kept[0] != grounds:
            kept = self._kept[script.candidate.id] = grounds, mark_scripts(self._sitting, [script])[0]
        return kept[1]

    def current(self) -> Results:
        """What `mark_sitting` would give now, but for its resemblances."""
        sitting = self._sitting
        with self._lock:
            exam, everybody = sitting.exam, scripts(sitting)
            grounds = {x.candidate.id: _grounds(exam, x) for x in everybody}
            stale = [
                x for x in everybody if self._kept.get(x.candidate.id, (None,))[0] != grounds[x.candidate.id]
            ]
            if len(stale) > max(_WORTH_MARKING_ALL, len(everybody) // 2):
                fresh = [result for result in marked_afresh(sitting).candidates if result.id in grounds]
            else:
                fresh = mark_scripts(sitting, stale)
            self._kept |= {result.id: (grounds[result.id], result) for result in fresh}
            return Results(tuple(self._kept[candidate_id][1] for candidate_id in grounds))
