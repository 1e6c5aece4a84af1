"""How a class did: its totals, the questions that it chose, each part, and its commonest mistakes."""

from __future__ import annotations

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from cribwright.marker.results import BoxResult, CandidateResult, QuestionResult, Results, Ruling, total
from cribwright.working.units.number_format import round_step

FEWEST_TO_CORRELATE = 10
_MOST_BANDS = 12


class Tally(NamedTuple):
    """Marks in boxes that are neither pending nor voided."""

    marks: float
    out_of: float

    @classmethod
    def of(cls, boxes: Iterable[BoxResult]) -> Tally:
        settled = list(filter(is_settled, boxes))
        return cls(total(box.marks for box in settled), total(box.out_of for box in settled))

    def less(self, other: Tally) -> Tally:
        return Tally(total([self.marks, -other.marks]), total([self.out_of, -other.out_of]))

    @property
    def share(self) -> float | None:
        return self.marks / self.out_of if self.out_of else None


class Effort(NamedTuple):
    """One candidate's attempt at one question."""

    candidate: str
    question: QuestionResult
    overall: Tally  # in every question that they attempted

    def share_outside(self, boxes: Iterable[BoxResult]) -> float | None:
        return self.overall.less(Tally.of(boxes)).share


@dataclass(frozen=True, slots=True)
class Uptake:
    """A question, or one problem of its pool, with those who attempted it."""

    number: int
    problem_id: str
    offered: int  # candidates present who had it on their paper
    boxes: tuple[BoxResult, ...]  # of one such paper, for their labels and marks
    efforts: tuple[Effort, ...]

    def answers(self, *labels: str) -> Iterator[tuple[Effort, list[BoxResult]]]:
        for effort in self.efforts:
            if boxes := [box for box in effort.question.boxes if box.label in labels]:
                yield effort, boxes


@dataclass(frozen=True, slots=True)
class Item:
    """A part, or one box of a part that has several."""

    label: str
    boxes: tuple[BoxResult, ...]  # of one paper
    is_part: bool
    voided: bool
    marked: int  # candidates with nothing pending in it; the figures below are theirs
    pending: int
    blank: int
    facility: float | None
    discrimination: float | None


class Spread(NamedTuple):
    mean: float
    deviation: float | None  # of a sample, so none for a single candidate
    five_numbers: tuple[float, ...]  # least, lower quartile, median, upper quartile, greatest


class CommonMistake(NamedTuple):
    uptake: Uptake
    label: str  # where it shows most often
    advice: str  # Markdown
    candidates: int


def is_settled(box: BoxResult) -> bool:
    return box.verdict != "review" and box.code is not Ruling.VOID


def present(results: Results) -> list[CandidateResult]:
    return [candidate for candidate in results.candidates if not candidate.absent]


def spread(marks: Sequence[float]) -> Spread:
    """Quartiles are interpolated as a spreadsheet's QUARTILE.INC does."""
    if len(marks) == 1:
        return Spread(marks[0], None, (marks[0],) * 5)
    quartiles = statistics.quantiles(marks, method="inclusive")
    return Spread(statistics.fmean(marks), statistics.stdev(marks), (min(marks), *quartiles, max(marks)))


def histogram(marks: Sequence[float], out_of: float) -> tuple[int, list[int]]:
    """A round width, and the count in each band. A band holds its lower edge, and the last holds both."""
    width = round(round_step(max(1, out_of / _MOST_BANDS)))
    bands = max(1, int(-(-out_of // width)))
    counts = Counter(min(int(mark // width), bands - 1) for mark in marks)
    return width, [counts[band] for band in range(bands)]


def uptakes(results: Results) -> list[Uptake]:
    papers: dict[tuple[int, str], list[Effort]] = defaultdict(list)
    for candidate in present(results):
        overall = Tally.of(box for x in candidate.questions if x.attempted for box in x.boxes)
        for question in candidate.questions:
            papers[question.number, question.problem_id].append(Effort(candidate.id, question, overall))
    return [
        Uptake(*place, len(had), had[0].question.boxes, tuple(x for x in had if x.question.attempted))
        for place, had in sorted(papers.items())
    ]


def items(uptake: Uptake) -> Iterator[Item]:
    """Each part, and after it its boxes if it has several."""
    for part, run in groupby(uptake.boxes, lambda box: box.key.box.part):
        boxes = tuple(run)
        whole = f"Q{uptake.number}{part}" if len(boxes) > 1 else boxes[0].label
        yield _item(uptake, whole, boxes, is_part=True)
        if len(boxes) > 1:
            yield from (_item(uptake, box.label, (box,), is_part=False) for box in boxes)


def _item(uptake: Uptake, label: str, boxes: tuple[BoxResult, ...], is_part: bool) -> Item:
    live = [box.label for box in boxes if box.code is not Ruling.VOID]
    answers = list(uptake.answers(*live))
    marked = [(effort, own) for effort, own in answers if all(map(is_settled, own))]
    shares = [share for _, own in marked if (share := Tally.of(own).share) is not None]
    return Item(
        label,
        boxes,
        is_part,
        voided=not live,
        marked=len(marked),
        pending=len(answers) - len(marked),
        blank=sum(all(box.verdict == "blank" for box in own) for _, own in marked),
        facility=statistics.fmean(shares) if shares else None,
        discrimination=correlation(*against_the_rest(marked)),
    )


def against_the_rest(answers: Iterable[tuple[Effort, list[BoxResult]]]) -> tuple[list[float], list[float]]:
    """Each candidate's share of these boxes' marks, and of all the others that they attempted."""
    pairs = [(Tally.of(own).share, effort.share_outside(own)) for effort, own in answers]
    known = [(inside, outside) for inside, outside in pairs if inside is not None and outside is not None]
    return [inside for inside, _ in known], [outside for _, outside in known]


def correlation(first: Sequence[float], second: Sequence[float]) -> float | None:
    """Pearson's. None if there are too few pairs for it to mean anything, or one side never varies."""
    if len(first) < FEWEST_TO_CORRELATE or min(first) == max(first) or min(second) == max(second):
        return None
    return statistics.correlation(first, second)


def common_mistakes(questions: Iterable[Uptake]) -> list[CommonMistake]:
    """The commonest first. A declared mistake that spoils several boxes counts once for a candidate."""
    found = []
    for uptake in questions:
        first_boxes: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        for effort in uptake.efforts:
            for box in effort.question.boxes:
                if box.diagnosis and box.verdict == "incorrect":
                    place = "" if box.diagnosis.kind == "declared" else box.label
                    first_boxes[box.diagnosis.advice, place].setdefault(effort.candidate, box.label)
        found += [
            CommonMistake(uptake, statistics.mode(labels.values()), advice, len(labels))
            for (advice, _), labels in first_boxes.items()
        ]
    return sorted(found, key=lambda mistake: (-mistake.candidates, mistake.label))
