"""Putting a diagnosis into a box's result: the words for it, and the part marks that it earns."""

from typing import NamedTuple

from cribwright.answers.reading.model import Reading
from cribwright.answers.rules import Rules
from cribwright.marker.follow_through.diagnosis import (
    common_slips,
    consistent_with,
    declared_mistake,
    in_words,
    over_rounded,
)
from cribwright.marker.follow_through.follower import THREE_FIGURES
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.follow_through.slips.wording import InferredSlip
from cribwright.marker.results import BoxResult, Diagnosis, Ruling, total
from cribwright.working.model.keys import Mistake
from cribwright.working.model.values import real, same


class Namer(NamedTuple):
    reworking: Reworking | None
    rules: Rules
    slip_credit: float  # the share of its marks that an answer earns for showing a common slip

    def with_cause(self, result: BoxResult, reading: Reading) -> BoxResult:
        """Over-rounding is tried first, since it brings a right number near to many mistakes."""
        key, mistake = result.key, declared_mistake(reading, result.key, self.rules)
        own = () if result.expected is None else (result.expected,)
        if figures := over_rounded(reading, (key.value, *key.also, *own)):
            result = self._credited(result) if figures > 1 else result  # a guess can be right to one figure
            if not (mistake and same(mistake.value, real(reading.value), THREE_FIGURES)):
                return _with_slips(result, ["rounding"])
            result, also = (
                with_mistake(result, mistake),
                f"It is also consistent with {in_words(['rounding'])}.",
            )
            return result._replace(reason=f"{result.reason} {also}", feedback=f"{result.feedback} {also}")
        # The author's sentence says more than a slip's name, but the slip still has its credit.
        kinds = (
            common_slips(reading, key, self.rules, self.reworking) if self.slip_credit or not mistake else []
        )
        if kinds:
            result = self._credited(result)
        return with_mistake(result, mistake) if mistake else _with_slips(result, kinds)

    def charged(self, result: BoxResult, found: InferredSlip) -> BoxResult:
        """The result of the first box that an inferred slip spoils."""
        fit = f"answers {'fit' if found.is_convincing else 'may fit'} {found.slip.words}."
        result = result._replace(
            slip=found.slip, reason=f"{result.reason} Their {fit}", feedback=f"{result.feedback} Your {fit}"
        )
        if not (found.diagnosis and found.is_convincing and result.verdict == "incorrect"):
            return result
        if found.diagnosis.kind != "declared":
            result = self._credited(result)
        return (
            result if result.code is Ruling.DECLARED_MISTAKE else result._replace(diagnosis=found.diagnosis)
        )

    def _credited(self, result: BoxResult) -> BoxResult:
        return result._replace(marks=max(result.marks, total([result.out_of * self.slip_credit])))


def with_mistake(result: BoxResult, mistake: Mistake) -> BoxResult:
    return result._replace(
        code=Ruling.DECLARED_MISTAKE,
        marks=total([max(result.marks, mistake.marks)]),
        reason=f"{result.reason} It is consistent with a known mistake.",
        feedback=f"{result.feedback} It is consistent with a common mistake.",
        diagnosis=Diagnosis("declared", mistake.advice),
    )


def _with_slips(result: BoxResult, kinds: list[str]) -> BoxResult:
    if not kinds:
        return result
    reason = f"{result.reason} It is consistent with {in_words(kinds)}."
    return result._replace(reason=reason, diagnosis=consistent_with(kinds))
