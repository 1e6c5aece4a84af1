"""Marking candidates from a sitting's store. Results are worked out afresh each time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from cribwright.answers.reading.cleaning import is_blank
from cribwright.errors import CribwrightError
from cribwright.exam.config.model import Exam
from cribwright.exam.config.problem_source import ProblemSource
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import CandidateResult, QuestionResult, Results, total
from cribwright.marker.review.apply_decisions import ExaminerDecisions, standing_decisions
from cribwright.marker.sitting.attempts import Attempt, contenders
from cribwright.marker.sitting.copying import resemblances
from cribwright.marker.sitting.mark_question import mark_question
from cribwright.marker.sitting.scanned import mark_scanned
from cribwright.marker.sitting.scripts import Script, script_of, scripts
from cribwright.marker.sitting.software_changes import as_released, remember, software_changes
from cribwright.parallel import Progress, in_batches, in_order, job_count
from cribwright.working.api.problem import Problem

# Starting a process costs about as much as marking this many candidates.
_WORTH_A_PROCESS = 100
_BATCH = 20


def mark_candidate(sitting: Sitting, candidate_id: str) -> CandidateResult:
    return mark_scripts(sitting, [script_of(sitting, candidate_id)])[0]


def mark_scripts(sitting: Sitting, batch: Sequence[Script]) -> list[CandidateResult]:
    """A few candidates, in this process."""
    results = _mark_batch(sitting, batch)
    remember(sitting, batch, results)
    return results


def mark_sitting(
    sitting: Sitting, *, jobs: int | None = None, progress: Progress | None = None, stay_free: bool = False
) -> Results:
    """Everybody on the roster, and any spare paper that has answers. `stay_free` is for a server."""
    everybody = scripts(sitting)
    batches = in_batches(everybody, _BATCH)
    jobs = min(job_count(jobs), sum(bool(x.submissions or x.scanned) for x in everybody) // _WORTH_A_PROCESS)
    work = partial(_mark_elsewhere, sitting.folder) if jobs > 1 else partial(_mark_batch, sitting)
    marked: list[CandidateResult] = []
    for batch in in_order(work, batches, jobs, stay_free=stay_free):
        marked += batch
        if progress:
            progress(len(marked), len(everybody))
    remember(sitting, everybody, marked)
    return Results(tuple(marked), resemblances(marked))


def mark_script(exam: Exam, paper: Sequence[IssuedQuestion], script: Script) -> CandidateResult:
    """With any changes that the software has made to the marks last given, which stand once released."""
    result = _best_attempt(exam, paper, script)
    changes = software_changes(exam, script, result, lambda exam, script: _best_attempt(exam, paper, script))
    if changes and script.is_released:
        result = _totalled(exam, result, as_released(result.questions, changes))
    return replace(result, changes=changes) if changes else result


def _best_attempt(exam: Exam, paper: Sequence[IssuedQuestion], script: Script) -> CandidateResult:
    """Of several attempts, the best is the one that could earn most, so that its doubts are reviewed."""
    attempts = contenders(script.submissions, exam.marking.attempt)
    results = [_mark_attempt(exam, paper, script, attempt) for attempt in attempts]
    return max(results, key=lambda result: (result.total + result.pending, result.total, result.attempt))


def _mark_elsewhere(folder: Path, batch: Sequence[Script]) -> list[CandidateResult]:
    with Sitting.open(folder) as sitting:
        return _mark_batch(sitting, batch)


def _mark_batch(sitting: Sitting, batch: Sequence[Script]) -> list[CandidateResult]:
    exam = sitting.exam
    return [mark_script(exam, sitting.papers.of(script.candidate.id), script) for script in batch]


def _mark_attempt(
    exam: Exam, paper: Sequence[IssuedQuestion], script: Script, attempt: Attempt
) -> CandidateResult:
    answers, rules, scanned = attempt.answers, exam.marking.rules, script.scanned

    def decisions_on(question: IssuedQuestion, answers: Mapping[str, str]) -> ExaminerDecisions:
        log = _since_redrawn(script.log, question)
        return standing_decisions(log, question.problem_id, answers, _redrawn(attempt, question))

    def mark(
        question: IssuedQuestion, answers: Mapping[str, str], decisions: ExaminerDecisions
    ) -> QuestionResult:
        if decisions.voided and (absent or (exam.choose and not _is_attempted(question, answers, decisions))):
            decisions = replace(decisions, voided={})
        return mark_question(
            _loaded(question.source) if script.submissions or scanned else None,
            question.inputs,
            question.keys,
            answers,
            rules,
            number=question.number,
            credit=exam.marking.follow_through,
            infer_slips=exam.marking.infer_slips,
            slip_credit=exam.marking.slip_credit,
            decisions=decisions,
        )

    by_question = [decisions_on(question, answers) for question in paper]
    absent = not (script.submissions or scanned or any(x.decided for x in by_question))
    questions = []
    overtaken: list[str] = []
    for question, decisions in zip(paper, by_question, strict=True):
        if decisions.decided:
            overtaken += _overtaken(question, attempt, script, decisions)
        if scanned:
            problem = _loaded(question.source)
            result = mark_scanned(problem, question, scanned, answers, exam.marking, decisions_on, mark)
        else:
            result = mark(question, answers, decisions)
        questions.append(replace(result, problem_id=question.problem_id))
    one, attempts = script.candidate, len(script.submissions)
    whose = CandidateResult(
        one.id, one.name, (), 0, 0, 0, absent, attempt.number, attempts, overtaken=tuple(overtaken)
    )
    return _totalled(exam, whose, questions)


def _totalled(exam: Exam, whose: CandidateResult, questions: Sequence[QuestionResult]) -> CandidateResult:
    count = exam.choose or len(questions)
    ranked = sorted(questions, key=lambda x: (x.marks, x.pending, x.attempted), reverse=True)
    counting = {question.number for question in ranked[:count]}
    earned = _best(count, (question.marks for question in questions))
    return replace(
        whose,
        questions=tuple(replace(x, counted=x.number in counting) for x in questions),
        total=earned,
        out_of=_best(count, (question.out_of for question in questions)),
        pending=total([_best(count, map(_possible, questions)), -earned]),
    )


def _is_attempted(question: IssuedQuestion, answers: Mapping[str, str], decisions: ExaminerDecisions) -> bool:
    return any(
        not is_blank(answers.get(label, "")) or label in decisions.decided or label in decisions.waiting
        for label in question.labelled()
    )


def _overtaken(
    question: IssuedQuestion, attempt: Attempt, script: Script, decisions: ExaminerDecisions
) -> Iterator[str]:
    """The boxes that were overridden before the answer that is now in them arrived."""
    for label in question.labelled():
        decision, source = decisions.decided.get(label), attempt.sources.get(label)
        if decision and decision.at and source and decision.action == "override":
            seen = [x.answers.get(label, "") for x in script.submissions if x.received <= decision.at]
            if source.answers[label] not in (seen or [""]):
                yield label


def _possible(question: QuestionResult) -> float:
    return question.marks + question.pending


def _best(count: int, marks: Iterable[float]) -> float:
    return total(sorted(marks, reverse=True)[:count])


def _redrawn(attempt: Attempt, question: IssuedQuestion) -> frozenset[str]:
    return frozenset(label for label, source in attempt.sources.items() if question.number in source.redrawn)


def _since_redrawn(log: list[Decision], question: IssuedQuestion) -> list[Decision]:
    """Without the decisions that were made on this question's earlier numbers."""
    redraws = [x.id for x in log if x.action == "reissue" and question.number in x.details["questions"]]
    if not redraws:
        return log
    labels = question.labelled()
    return [x for x in log if x.box not in labels or x.id > redraws[-1]]


@lru_cache(maxsize=256)
def _loaded(source: ProblemSource) -> Problem | None:
    try:
        return source.problem()
    except CribwrightError:
        return None
