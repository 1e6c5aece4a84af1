"""Applying corrected problems to the inputs that were issued, and seeing what that would change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from cribwright.errors import CribwrightError, InputError, nearest_hint
from cribwright.exam.config.problem_source import ProblemSource
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import CandidateResult
from cribwright.marker.sitting.mark_sitting import mark_script, mark_sitting
from cribwright.marker.sitting.scripts import Script, scripts
from cribwright.marker.sitting.software_changes import change_lines
from cribwright.parallel import Progress, in_batches, in_order, job_count
from cribwright.variants.draw import restore
from cribwright.working.api.loading import is_path, load_problem, problem_path
from cribwright.working.model.keys import Box, Key

_BATCH = 25


class Effect(NamedTuple):
    """What a correction does to one paper."""

    candidate: str
    keys: dict[int, tuple[Key, ...]]  # by question, for those that it touches
    before: CandidateResult
    after: CandidateResult


@dataclass(frozen=True, slots=True)
class Remark:
    """A correction that has not been recorded."""

    revisions: dict[ProblemSource, ProblemSource]
    effects: tuple[Effect, ...]
    notices: tuple[str, ...]
    upgraded: tuple[str, ...]  # a line for each mark that the software has changed, which a remark accepts

    def record(self, sitting: Sitting, note: str = "") -> None:
        keys = {(x.candidate, number): keys for x in self.effects for number, keys in x.keys.items()}
        sitting.papers.revise(self.revisions.items(), keys, note)


def plan_remark(
    sitting: Sitting,
    named: Sequence[str] = (),
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Remark:
    """`named` are corrected problems, by path or bank id. With none, each is sought where it came from."""
    corrections, notices = _named(sitting, named) if named else _at_their_origins(sitting)
    tolerance = sitting.exam.marking.tolerance
    corrections = {old: replace(new, tolerance=tolerance) for old, new in corrections.items()}
    known = {script.candidate.id: script for script in scripts(sitting)}
    everybody = [known.get(candidate.id, Script(candidate, [], [])) for candidate in sitting.roster.all()]
    batches = in_batches(everybody, _BATCH)
    effects: list[Effect] = []
    work = partial(_effects, sitting.folder, corrections)
    for done, batch in enumerate(in_order(work, batches, job_count(jobs)), start=1):
        effects += batch
        if progress:
            progress(done, len(batches))
    touched = {
        (question.number, question.problem_id)
        for effect in effects
        for question in effect.after.questions
        if question.number in effect.keys
    }
    revisions = {
        old: new
        for old, new in corrections.items()
        if old != new or (old.question, old.problem_id) in touched
    }
    upgraded = change_lines(mark_sitting(sitting, jobs=jobs).candidates)
    return Remark(revisions, tuple(effects), tuple(notices), tuple(upgraded))


def _named(sitting: Sitting, named: Sequence[str]) -> tuple[dict[ProblemSource, ProblemSource], list[str]]:
    sources = sitting.papers.sources()
    corrections: dict[ProblemSource, ProblemSource] = {}
    for name in named:
        problem = load_problem(name)
        origin = str(Path(name).resolve()) if is_path(name) else name
        uses = [source for source in sources if source.problem_id == problem.id]
        if not uses:
            raise InputError(
                f"{name}: is the problem '{problem.id}', which this sitting does not use. A correction keeps "
                f"the id. {nearest_hint(problem.id, {source.problem_id for source in sources})}"
            )
        if uses[0] in corrections:
            raise InputError(f"{name}: is a second correction of '{problem.id}'. Give only one.")
        corrections |= {old: replace(old.corrected_by(problem), origin=origin) for old in uses}
    return corrections, []


def _at_their_origins(sitting: Sitting) -> tuple[dict[ProblemSource, ProblemSource], list[str]]:
    corrections, notices = {}, []
    for old in sitting.papers.sources():
        if _exists(old.origin):
            corrections[old] = old.corrected_by(load_problem(old.origin))
        else:
            corrections[old] = old
            notices.append(
                f"Question {old.question}: {old.origin} was not found, so the stored problem was used. "
                "Name a corrected file with --problem."
            )
    return corrections, notices


def _exists(origin: str) -> bool:
    try:
        return problem_path(origin).is_file()
    except InputError:
        return False


def _effects(
    folder: Path, corrections: Mapping[ProblemSource, ProblemSource], batch: list[Script]
) -> list[Effect]:
    effects = []
    with Sitting.open(folder) as sitting:
        exam = sitting.exam
        for script in batch:
            candidate = script.candidate.id
            old = sitting.papers.of(candidate)
            new = [
                _corrected(x, corrections[x.source], candidate) if x.source in corrections else x for x in old
            ]
            keys = {now.number: now.keys for was, now in zip(old, new, strict=True) if now != was}
            if keys:
                after = mark_script(exam, new, script._replace(given=None))
                effects.append(Effect(candidate, keys, mark_script(exam, old, script), after))
    return effects


def _corrected(question: IssuedQuestion, source: ProblemSource, candidate: str) -> IssuedQuestion:
    refusal = f"Question {question.number} cannot be remarked with {source.origin}"
    try:
        variant = restore(source.problem(), question.inputs, least_tolerance=source.tolerance)
        keys = variant.keys
        variant.solution(question.number)  # a fault in the crib's prose must show before anything is recorded
    except CribwrightError as error:
        raise InputError(f"{refusal}: it fails on the paper of {candidate}.\n{error}") from error
    issued, now = ([_printed(key.box) for key in keys] for keys in (question.keys, keys))
    if issued != now:
        differing = [
            x.box for x in (*question.keys, *keys) if (_printed(x.box) in issued) != (_printed(x.box) in now)
        ]
        labels = ", ".join(dict.fromkeys(box.label(question.number) for box in differing)) or "their order"
        raise InputError(
            f"{refusal}: it changes the answer boxes that were issued ({labels}). Keep each box's name, "
            "place, kind, unit, options and marks. To set a box aside, use `cribwright void`."
        )
    return replace(question, source=source, keys=keys)


def _printed(box: Box) -> Box:
    """Without the wording, which may be corrected."""
    return replace(box, caption="", symbol="", variable_symbols=())
