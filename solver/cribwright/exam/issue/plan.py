"""All that decides what is on a sitting's papers, and the drawing of them from it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from cribwright.errors import CribwrightError
from cribwright.exam.config.model import Exam
from cribwright.exam.config.seeds import draw_question, pick
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.problem_sources import Slot
from cribwright.exam.store.sitting import Sitting
from cribwright.parallel import in_batches, in_order

# A question as issued, and then as remarked if it has been.
Versions = tuple[IssuedQuestion, ...]
Drawn = list[tuple[str, Versions]]

_BATCH = 25  # candidates
_DRAWS_WORTH_A_WORKER = 100  # starting one takes about as long as this many


@dataclass(frozen=True, slots=True)
class Plan:
    exam: Exam
    secret: bytes = field(repr=False)
    engine: str
    slots: dict[int, tuple[Slot, ...]]
    style_files: dict[str, bytes] = field(repr=False)

    @classmethod
    def stored_in(cls, sitting: Sitting) -> Plan:
        secret = bytes.fromhex(sitting.facts.get("secret"))
        return cls(sitting.exam, secret, sitting.engine, sitting.sources.slots(), sitting.facts.style_files())

    def store_in(self, sitting: Sitting) -> None:
        with sitting.transaction():
            exam = self.exam.model_dump_json(by_alias=True)
            sitting.facts.set(exam=exam, secret=self.secret.hex(), engine=self.engine)
            sitting.facts.set_style_files(self.style_files)
            sitting.sources.set_slots(self.slots)

    def draw(
        self, candidate_ids: Sequence[str], numbers: Sequence[int], jobs: int
    ) -> Iterator[tuple[Sequence[str], Drawn]]:
        """Those questions for those candidates, a batch of candidates at a time."""
        batches = in_batches(candidate_ids, _BATCH)
        draws = len(candidate_ids) * len(numbers) if self.exam.papers == "personal" else 0
        work = partial(_draw_batch, replace(self, style_files={}), numbers)
        yield from zip(
            batches, in_order(work, batches, min(jobs, draws // _DRAWS_WORTH_A_WORKER)), strict=True
        )


def _draw_batch(plan: Plan, numbers: Sequence[int], candidate_ids: Sequence[str]) -> Drawn:
    drawn: Drawn = []
    shared: dict[tuple[Slot, bytes], Versions] = {}
    for candidate_id in candidate_ids:
        for number in numbers:
            slot, seed = pick(plan.exam, number, plan.slots[number], plan.secret, candidate_id)
            if (slot, seed) not in shared:
                try:
                    shared[slot, seed] = _versions(plan.exam, slot, seed)
                except CribwrightError as error:
                    raise type(error)(f"Question {number} for {candidate_id}: {error}") from error
            drawn.append((candidate_id, shared[slot, seed]))
    return drawn


def _versions(exam: Exam, slot: Slot, seed: bytes) -> Versions:
    """A late entrant gets the paper that they would have had, and any correction made to it since."""
    source = slot.issued
    variant = draw_question(exam, source.question, source.problem(), seed, source.tolerance)
    return with_corrections(IssuedQuestion(source, dict(variant.inputs), variant.keys), slot)


def with_corrections(issued: IssuedQuestion, slot: Slot) -> Versions:
    from cribwright.variants.draw import restore

    if slot.in_force == slot.issued:
        return (issued,)
    corrected = restore(slot.in_force.problem(), issued.inputs, least_tolerance=slot.in_force.tolerance)
    return issued, IssuedQuestion(slot.in_force, issued.inputs, corrected.keys)
