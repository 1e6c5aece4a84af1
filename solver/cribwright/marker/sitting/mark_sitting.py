"""Marking candidates from a sitting's store. Results are worked out afresh each time, and never stored."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path

from cribwright.errors import CribwrightError
from cribwright.exam.config.model import Exam
from cribwright.exam.config.problem_source import ProblemSource
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Submission
from cribwright.marker.results import CandidateResult, QuestionResult, Results, total
from cribwright.marker.review.apply_decisions import standing_decisions
from cribwright.marker.sitting.attempts import Attempt, contenders
from cribwright.marker.sitting.copying import resemblances
from cribwright.marker.sitting.mark_question import mark_question
from cribwright.parallel import Progress, in_batches, in_order, job_count
from cribwright.working.api.problem import Problem

# Starting a process costs about as much as marking this many candidates.
_WORTH_A_PROCESS = 100
_BATCH = 20

Script = tuple[Candidate, list[Submission], list[Decision]]


def mark_candidate(sitting: Sitting, candidate_id: str) -> CandidateResult:
    candidate = sitting.roster.get(candidate_id)
    script = candidate, sitting.submissions.of(candidate.id), sitting.decisions.of(candidate.id)
    return mark_script(sitting.exam, sitting.papers.of(candidate.id), script)


def mark_sitting(
    sitting: Sitting, *, jobs: int | None = None, progress: Progress | None = None, stay_free: bool = False
) -> Results:
    """Everybody on the roster, and any spare paper that has answers. `stay_free` is for a server."""
    everybody = scripts(sitting)
    batches = in_batches(everybody, _BATCH)
    jobs = min(job_count(jobs), sum(bool(submissions) for _, submissions, _ in everybody) // _WORTH_A_PROCESS)
    work = partial(_mark_elsewhere, sitting.folder) if jobs > 1 else partial(_mark_batch, sitting)
    marked: list[CandidateResult] = []
    for batch in in_order(work, batches, jobs, stay_free=stay_free):
        marked += batch
        if progress:
            progress(len(marked), len(everybody))
    return Results(tuple(marked), resemblances(marked))


def scripts(sitting: Sitting) -> list[Script]:
    """Each candidate with their submissions and the decisions that concern them."""
    submissions = sitting.submissions.all()
    logs: dict[str, list[Decision]] = defaultdict(list)
    for decision in sitting.decisions.all():
        logs[decision.candidate].append(decision)
    return [
        (one, submissions.get(one.id, []), sorted(chain(logs[""], logs[one.id]), key=lambda x: x.id))
        for one in sitting.roster.all()
        if not one.spare or one.id in submissions or logs[one.id]
    ]


def mark_script(exam: Exam, paper: Sequence[IssuedQuestion], script: Script) -> CandidateResult:
    """Of several attempts, the best is the one that could earn most, so that its doubts are reviewed."""
    _, submissions, _ = script
    results = [_mark_attempt(exam, paper, script, x) for x in contenders(submissions, exam.marking.attempt)]
    return max(results, key=lambda result: (result.total + result.pending, result.total, result.attempt))


def _mark_elsewhere(folder: Path, batch: list[Script]) -> list[CandidateResult]:
    with Sitting.open(folder) as sitting:
        return _mark_batch(sitting, batch)


def _mark_batch(sitting: Sitting, batch: list[Script]) -> list[CandidateResult]:
    exam = sitting.exam
    return [mark_script(exam, sitting.papers.of(script[0].id), script) for script in batch]


def _mark_attempt(
    exam: Exam, paper: Sequence[IssuedQuestion], script: Script, attempt: Attempt
) -> CandidateResult:
    candidate, submissions, log = script
    answers, rules = attempt.answers, exam.marking.rules
    questions = []
    by_question = [
        standing_decisions(_since_redrawn(log, x), x.problem_id, answers, _redrawn(attempt, x)) for x in paper
    ]
    absent = not submissions and not any(decisions.decided for decisions in by_question)
    for question, decisions in zip(paper, by_question, strict=True):
        result = mark_question(
            _loaded(question.source) if submissions else None,
            question.inputs,
            question.keys,
            answers,
            rules,
            number=question.number,
            credit=exam.marking.follow_through,
            decisions=replace(decisions, voided={}) if absent else decisions,
        )
        questions.append(replace(result, problem_id=question.problem_id))
    count = exam.choose or len(questions)
    ranked = sorted(questions, key=lambda x: (x.marks, x.pending, x.attempted), reverse=True)
    counting = {question.number for question in ranked[:count]}
    earned = _best(count, (question.marks for question in questions))
    return CandidateResult(
        candidate.id,
        candidate.name,
        tuple(x if x.number in counting else replace(x, counted=False) for x in questions),
        earned,
        _best(count, (question.out_of for question in questions)),
        total([_best(count, map(_possible, questions)), -earned]),
        absent,
        attempt.number,
        len(submissions),
    )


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
