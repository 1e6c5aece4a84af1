"""Issuing an exam to its candidates: the first time, after an interruption, and again with changes."""

import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from cribwright.errors import InputError
from cribwright.exam.backup.location import location_warnings
from cribwright.exam.config.load import ExamFile, load_exam
from cribwright.exam.config.model import ENGINES
from cribwright.exam.config.roster import Candidate, checked_roster, spare_papers
from cribwright.exam.config.seeds import new_secret
from cribwright.exam.issue.changes import Changes, carried_over, compare, listed
from cribwright.exam.issue.deadlines import last_closing
from cribwright.exam.issue.id_checks import check_entrants, check_named, same_people
from cribwright.exam.issue.plan import Drawn, Plan
from cribwright.exam.store.decisions import Decision, standing
from cribwright.exam.store.folder import lay_out_style, open_for_building, set_aside
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.problem_sources import Slot
from cribwright.exam.store.sitting import STORE, Sitting
from cribwright.parallel import Progress, job_count
from cribwright.variants.repeatable import check_repeats_elsewhere


@dataclass(frozen=True, slots=True)
class Issue:
    """What a build did."""

    added: tuple[str, ...]  # the ids that got a paper for the first time
    notes: tuple[str, ...]  # sentences for the examiner


def issue(
    exam_path: Path | str,
    candidates: Sequence[Candidate],
    folder: Path | str,
    *,
    seed: int | None = None,
    engine: str | None = None,
    jobs: int | None = None,
    reissue: bool = False,
    progress: Progress | None = None,
) -> Issue:
    """Draw and store a paper for each candidate who has none. Nothing is printed.

    A sitting keeps its secret and engine when `seed` and `engine` are left out. A change that would alter
    an issued paper is refused, unless `reissue` is set.
    """
    folder, jobs = Path(folder), job_count(jobs)
    exam_file = load_exam(exam_path)
    check_repeats_elsewhere([problem for pool in exam_file.problems for problem in pool])
    style_files = exam_file.style_files()
    if engine not in (None, *ENGINES):
        raise InputError(f"'{engine}' is not an engine. Choose from: {', '.join(ENGINES)}.")
    roster = checked_roster((f"candidate {n}", candidate) for n, candidate in enumerate(candidates, start=1))
    roster += spare_papers(exam_file.exam.spares)
    if not (folder / STORE).exists():
        # Checked again below; here a refusal leaves no folder behind.
        check_entrants(roster, [])
        check_named(exam_file, [candidate.id for candidate in roster])

    with open_for_building(folder) as sitting:
        old = Plan.stored_in(sitting) if sitting.facts.get("exam") else None
        is_migrated = bool(sitting.facts.get("migrated"))
        plan = Plan(
            exam_file.exam.keeping_policies_of(old.exam) if old and is_migrated else exam_file.exam,
            old.secret if old and seed is None else new_secret(seed),
            engine or sitting.engine or ENGINES[0],
            _slots(exam_file),
            style_files,
        )
        build = _Build(sitting, roster, jobs, progress or (lambda done, total: None))
        check_entrants(roster, sitting.roster.all())
        check_named(exam_file, [candidate.id for candidate in roster] + sitting.roster.every_id())
        if old:
            plan = build.amend(old, plan, reissue)
        else:
            plan.store_in(sitting)
        lay_out_style(folder, style_files)
        added = build.add_newcomers(plan)
        sitting.facts.set(
            id=sitting.id or secrets.token_hex(8), exam_path=str(exam_file.path.resolve()), issued="yes"
        )
    return Issue(added, (*build.notes, *_advice(exam_file, plan), *location_warnings(folder)))


def _slots(exam_file: ExamFile) -> dict[int, tuple[Slot, ...]]:
    numbers = range(1, len(exam_file.problems) + 1)
    return {n: tuple(Slot(source, source) for source in exam_file.sources(n)) for n in numbers}


def _advice(exam_file: ExamFile, plan: Plan) -> Iterator[str]:
    tolerance = plan.exam.marking.tolerance
    if any(slot.in_force.tolerance != tolerance for pool in plan.slots.values() for slot in pool):
        yield "The issued keys keep their tolerance until you run `cribwright remark`."
    if plan.exam.choose and len(set(exam_file.marks)) > 1:
        marks = ", ".join(f"{total:g}" for total in exam_file.marks)
        yield f"The questions carry unequal marks ({marks}), so a candidate's choice limits their total."


class _Build:
    def __init__(self, sitting: Sitting, roster: list[Candidate], jobs: int, progress: Progress) -> None:
        self._sitting = sitting
        self._roster = roster
        self._jobs = jobs
        self._progress = progress
        self._entered = sitting.roster.all()
        # Until a first build has drawn every paper, none can have been printed or answered.
        self._issued = bool(sitting.facts.get("issued"))
        self.notes: list[str] = []

    def amend(self, old: Plan, new: Plan, reissue: bool) -> Plan:
        """Bring the papers that exist into line with the new plan, all at once or not at all."""
        sitting = self._sitting
        changes = compare(old, new, self._entered, self._roster)
        if changes.altering and self._issued and not reissue:
            lines = "".join(f"\n  - {change}" for change in changes.altering)
            raise InputError(
                f"{sitting.folder}: this build would alter papers that are already issued:{lines}\n"
                "Undo the change, or build into a new folder. If nobody has sat these papers, add --reissue."
            )
        plan = carried_over(old, new, changes)
        redrawn = self._redraw(plan, sorted(changes.redraw))
        with sitting.transaction():
            self._note_other_numbers(redrawn)
            plan.store_in(sitting)
            sitting.papers.withdraw_after(len(plan.slots))
            sitting.papers.add(redrawn)
            for candidate in self._roster:
                if not candidate.spare:
                    sitting.roster.amend(candidate)
            if changes.altering and self._issued:
                self._supersede(changes)
        if self._reopens_after_release(old, new):
            self.notes.append(
                "Warning: candidates can answer again, although they may have seen their cribs, "
                "since the results have been released."
            )
        self.notes += [f"Accepted, as it alters no paper: {change}." for change in changes.harmless]
        listed_now = {candidate.id for candidate in self._roster}
        kept = [c.id for c in self._entered if c.id not in listed_now and not c.spare and not c.paper]
        if kept:
            self.notes.append(f"Not on this roster, but kept with their papers and answers: {listed(kept)}.")
        return plan

    def _reopens_after_release(self, old: Plan, new: Plan) -> bool:
        closes = last_closing(self._sitting)
        return (
            old.exam.online != new.exam.online
            and bool(closes and closes > datetime.now(UTC))
            and any(decision.action == "release" for decision in self._sitting.decisions.all())
        )

    def add_newcomers(self, plan: Plan) -> tuple[str, ...]:
        """Each batch is stored as it is drawn, so that an interrupted build goes on from there."""
        known = set(self._sitting.roster.every_id())
        newcomers = {candidate.id: candidate for candidate in self._roster if candidate.id not in known}
        for batch, drawn in self._draw(plan, list(newcomers), list(plan.slots)):
            with self._sitting.transaction():
                if self._sitting.facts.get("secret") != plan.secret.hex():
                    raise InputError(f"{self._sitting.folder}: another build is at work there. Let it end.")
                for candidate_id in batch:
                    self._sitting.roster.add(newcomers[candidate_id])
                self._sitting.papers.add(drawn)
        if newcomers and self._issued:
            self.notes.append(f"Added: {listed(list(newcomers))}.")
            self.notes += same_people(self._roster, self._entered)
        return tuple(newcomers)

    def _draw(self, plan: Plan, ids: list[str], numbers: list[int]) -> Iterator[tuple[Sequence[str], Drawn]]:
        done = 0
        for batch, drawn in plan.draw(ids, numbers, self._jobs):
            yield batch, drawn
            done += len(batch)
            self._progress(done, len(ids))

    def _redraw(self, plan: Plan, numbers: list[int]) -> Drawn:
        # A walk-in's numbers are those of the spare paper that they sat.
        holders = {candidate.paper or candidate.id: candidate.id for candidate in self._entered}
        batches = self._draw(plan, list(holders) if numbers else [], numbers)
        return [(holders[paper], versions) for _, drawn in batches for paper, versions in drawn]

    def _note_other_numbers(self, redrawn: Drawn) -> None:
        """Answers on file must not be taken for answers to a question that has changed under them."""
        submissions = self._sitting.submissions
        answered = submissions.all().keys() | self._sitting.drafts.all().keys() if redrawn else set()
        before = {
            (candidate_id, question.number): _as_asked(question)
            for candidate_id in answered
            for question in self._sitting.papers.of(candidate_id)
        }
        changed = [
            (candidate_id, versions[0].number)
            for candidate_id, versions in redrawn
            if candidate_id in answered
            and before.get((candidate_id, versions[0].number)) != _as_asked(versions[0])
        ]
        submissions.note_redrawn(changed)
        if changed:
            whose = listed(sorted({candidate_id for candidate_id, _ in changed}))
            self.notes.append(
                f"Answers typed for the earlier numbers are kept, and need your review: {whose}."
            )

    def _supersede(self, changes: Changes) -> None:
        details = {"changes": changes.altering, "questions": sorted(changes.redraw)}
        if len(changes.reprint) < len(self._entered):
            details["reprinted"] = sorted(changes.reprint)  # the others' pages can still be scanned
        [reissue] = self._sitting.decisions.record(Decision("reissue", details=details))
        # Moved before the store commits: if that fails, the next build prints the old papers again.
        stems = [candidate.stem for candidate in self._entered if candidate.id in changes.reprint]
        archive = set_aside(self._sitting.folder, stems, everybody=len(stems) == len(self._entered))
        self.notes += [f"Reissued: {change}." for change in changes.altering]
        if lapsed := _lapsed(self._sitting.decisions.all(), reissue):
            self.notes.append(
                f"Your marks and voids for the questions that were drawn again have lapsed: {listed(lapsed)}."
            )
        if archive:
            self.notes.append(f"The earlier documents are in {archive}.")


def _lapsed(log: list[Decision], reissue: Decision) -> list[str]:
    """The boxes on which the examiner's decisions stood until this reissue."""
    earlier = [x for x in log if x.id < reissue.id]
    labels = dict.fromkeys(x.box for x in earlier if reissue.redraws(x.box))
    latest = {(x.box, x.candidate, x.problem): x for label in labels for x in standing(earlier, label)}
    return [
        f"{x.box} of {x.candidate}" if x.candidate else x.box
        for x in latest.values()
        if x.action not in ("clear", "unvoid")
    ]


def _as_asked(question: IssuedQuestion) -> object:
    boxes = [(label, key.box.name, key.box.unit) for label, key in question.labelled().items()]
    return question.problem_id, question.inputs, boxes
