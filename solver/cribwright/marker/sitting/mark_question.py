"""Marking one question: each answer by itself, then follow-through, diagnosis and any decisions."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from cribwright.answers.codes import Code
from cribwright.answers.interchangeable import repeats
from cribwright.answers.judge import Judgement, judge_key
from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import DEFAULT_RULES, Rules
from cribwright.english import joined
from cribwright.marker.follow_through.carried_values import CarriedAnswer, carried_answer
from cribwright.marker.follow_through.diagnosis import (
    declared_mistake,
    mistake_on_top,
    over_rounded,
)
from cribwright.marker.follow_through.follower import Follower, Trail
from cribwright.marker.follow_through.formula_from_number import numbers_behind
from cribwright.marker.follow_through.naming import Namer, with_mistake
from cribwright.marker.follow_through.other_routes import by_another_route
from cribwright.marker.follow_through.runs import Overrides, Reworking
from cribwright.marker.follow_through.slips.inference import inferred
from cribwright.marker.follow_through.slips.wording import InferredSlip, described
from cribwright.marker.follow_through.triviality import trivial_cause
from cribwright.marker.messages import FEEDBACK, shown
from cribwright.marker.results import BoxResult, QuestionResult, Ruling, total
from cribwright.marker.review.apply_decisions import NO_DECISIONS, ExaminerDecisions
from cribwright.working.api.problem import Problem
from cribwright.working.model.keys import Key, Mistake
from cribwright.working.model.values import same

# An answer with one of these has the key's value, so there is nothing to explain.
_NOT_A_WRONG_VALUE = (Code.MISSING_UNIT, Code.WRONG_PRECISION, Code.REPEATED_VALUE)
# These answers are wrong, and go to review only because follow-through can make nothing of them.
_NOT_FOLLOWED = (Ruling.REWORK_FAILED, Ruling.MAY_FOLLOW)


class _Policy(NamedTuple):
    credit: float
    infer_slips: bool
    slip_credit: float


def mark_question(
    problem: Problem | None,
    inputs: Mapping[str, float | str],
    keys: Sequence[Key],
    answers: Mapping[str, str],
    rules: Rules = DEFAULT_RULES,
    *,
    number: int = 1,
    credit: float = 1,
    infer_slips: bool = True,
    slip_credit: float = 0,
    decisions: ExaminerDecisions = NO_DECISIONS,
) -> QuestionResult:
    """Mark the answers, which are by label, against the keys.

    `credit` is the share of its marks that a carried answer earns, and `slip_credit` the share for one that
    shows a common slip. `problem` is None if it no longer loads.
    """
    reworking = Reworking(problem, inputs, keys) if problem else None
    policy = _Policy(credit, infer_slips, slip_credit)
    boxes = _Script(reworking, keys, answers, rules, number, policy, decisions).marked()
    return QuestionResult(number, problem.id if problem else "", boxes)


class _Script:
    """One candidate's answers to one question, by the names of the boxes."""

    def __init__(
        self,
        reworking: Reworking | None,
        keys: Sequence[Key],
        answers: Mapping[str, str],
        rules: Rules,
        number: int,
        policy: _Policy,
        decisions: ExaminerDecisions,
    ) -> None:
        self._unchecked = reworking
        self._keys, self._rules, self._number = keys, rules, number
        self._credit, self._policy, self._decisions = policy.credit, policy, decisions
        self._slips: dict[str, InferredSlip] = {}  # by the name of the input or step
        self._judged = {x.box.name: judge_key(answers.get(x.box.label(number), ""), x, rules) for x in keys}
        self._judged |= repeats(keys, self._judged)
        self._results = {
            x.box.name: _by_itself(x.box.label(number), x, self._judged[x.box.name]) for x in keys
        }

    def marked(self) -> tuple[BoxResult, ...]:
        results = self._results
        for name, result in results.items():
            if result.label in self._decisions.redrawn and result.verdict != "blank":
                cause = "This was typed for other numbers: the question was reissued, or the paper changed."
                results[name] = _for_review(result, Ruling.REDRAWN, cause)
            elif doubt := self._decisions.waiting.get(result.label):
                results[name] = _for_review(result, Ruling.UNCONFIRMED, doubt)
        if any(result.verdict == "incorrect" for result in results.values()):
            alone = dict(results)
            self._explain_all()
            if self._policy.infer_slips and self._infer_slips():
                results.update(alone)
                self._explain_all()
                self._charge_slips()
        return tuple(map(self._decisions.applied, results.values()))

    def _explain_all(self) -> None:
        for place, own in enumerate(self._own):
            result = self._results[own.key.box.name]
            if result.verdict == "incorrect" and result.code not in _NOT_A_WRONG_VALUE:
                self._results[own.key.box.name] = self._explained(result, self._own[:place])

    def _infer_slips(self) -> bool:
        """Look for slips outside the boxes, among the wrong answers that follow-through has left."""
        unexplained = [own.key.box.name for own in self._own if self._is_unexplained(own)]
        if len(unexplained) < 2 or not self._reworking:
            return False
        for fits in inferred(self._reworking, self._own, unexplained):
            found = described(fits, self._reworking.exact.ledger, self._number)
            if found.is_convincing or self._credit:  # with no marks at stake there is nothing to review
                self._slips.setdefault(found.answer.key.box.name, found)
        return bool(self._slips)

    def _is_unexplained(self, own: CarriedAnswer) -> bool:
        result = self._results[own.key.box.name]
        is_wrong = result.verdict == "incorrect" or result.code in _NOT_FOLLOWED
        has_value = result.value is not None and result.code not in _NOT_A_WRONG_VALUE
        return own.is_wrong and is_wrong and has_value

    def _charge_slips(self) -> None:
        """Say what each slip was, at the box that is charged for it. One that led nowhere is dropped."""
        for found in self._slips.values():
            if any(result.slip is found.slip for result in self._results.values()):
                self._results[found.charged] = self._namer.charged(self._results[found.charged], found)

    @cached_property
    def _namer(self) -> Namer:
        return Namer(self._reworking, self._rules, self._policy.slip_credit)

    @cached_property
    def _reworking(self) -> Reworking | None:
        """The working, if it still gives the keys that were issued."""
        return self._unchecked if self._unchecked and self._unchecked.reproduces_keys else None

    @cached_property
    def _own(self) -> list[CarriedAnswer]:
        """In the order of the working."""
        keys = [key for key in self._keys if kind_of(key.box).is_automatic]
        if self._reworking:
            order = self._reworking.order
            keys.sort(key=lambda key: order[key.box.name])
        own: list[CarriedAnswer] = []
        for key in keys:
            accepted = self._decisions.accepts(self._results[key.box.name])
            own.append(carried_answer(key, self._judged[key.box.name], self._rules, accepted, own))
        return own

    @cached_property
    def _overrides(self) -> Overrides:
        return {own.key.box.name: own.values[0] for own in self._own if own.values}

    def _result(self, own: CarriedAnswer) -> BoxResult:
        """For an inferred slip, that of the box which is charged for it."""
        found = self._slips.get(own.key.box.name)
        return self._results[found.charged if found and found.answer is own else own.key.box.name]

    def _trail(self, key: Key, before: list[CarriedAnswer], overrides: Overrides) -> Trail | None:
        assert self._reworking
        carried = [x.key.box.name for x in before if x.is_wrong and _has_followed(self._result(x))]
        plain = self._judged[key.box.name]
        trail = Follower(self._reworking, key, before, overrides, self._rules).trail(plain, carried)
        if trail and trail.judgement:
            return trail
        return by_another_route(self._reworking, key, before, overrides, plain, self._rules) or trail

    def _through_slips(self, key: Key, before: list[CarriedAnswer], overrides: Overrides) -> Trail | None:
        """The trail that fits the answer once the slips already charged are put into the working."""
        earlier = {own.key.box.name for own in before}
        slips = {name: found.answer for name, found in self._slips.items() if found.charged in earlier}
        if not slips:
            return None
        before = [*slips.values(), *(own for own in before if own.key.box.name not in slips)]
        trail = self._trail(key, before, {**overrides, **{name: x.values[0] for name, x in slips.items()}})
        return trail if trail and trail.judgement else None

    def _explained(self, result: BoxResult, before: list[CarriedAnswer]) -> BoxResult:
        key, reworking = result.key, self._reworking
        if self._credit and (held := self._held_back(result, before)):
            return held
        trail = None
        if reworking:
            overrides = self._overrides
            trail = self._trail(key, before, overrides)
            if not (trail and trail.judgement):
                trail = self._through_slips(key, before, overrides) or trail
            is_open = self._credit and not (trail and trail.judgement)
            if is_open and (sources := numbers_behind(reworking, key, before, overrides)):
                return self._may_follow(result, sources)
        if trail is None:
            return self._diagnosed(result, None)
        if trail.expected is None:
            return self._failed(result, trail) if self._credit else self._diagnosed(result, None)
        result = result._replace(began=self._beginnings(trail.sources), expected=trail.expected)
        if trail.judgement is None:
            return self._diagnosed(result, trail)
        return self._followed(result, trail, trail.judgement)

    def _held_back(self, result: BoxResult, before: list[CarriedAnswer]) -> BoxResult | None:
        """The result for review, if follow-through cannot be settled yet."""
        waiting = [x for x in before if _is_unsettled(self._decisions.applied(self._result(x)))]
        if not self._reworking:
            if not waiting and not any(own.is_wrong for own in before):
                return None
            cause = (
                "It may follow from an earlier answer, but the stored problem no longer gives the issued key."
            )
            return _for_review(result, Ruling.KEY_NOT_REPRODUCED, f"{result.reason} {cause}")
        labels = [self._result(x).label for x in waiting if self._reworking.depends(result.key, x.key)]
        if not labels:
            return None
        cause = f"It may follow from {joined(labels)}, still under review. Decide that first."
        return _for_review(result, Ruling.AWAITS_EARLIER, f"{result.reason} {cause}")

    def _failed(self, result: BoxResult, trail: Trail) -> BoxResult:
        labels = joined(self._result(own).label for own in trail.sources)
        failure = (trail.run.failure or "It does not lead to this box.").splitlines()[0]
        cause = f"The working cannot be repeated with the candidate's {labels} ({failure.rstrip('.')})."
        result = result._replace(began=self._beginnings(trail.sources))
        return _for_review(result, Ruling.REWORK_FAILED, f"{result.reason} {cause}")

    def _may_follow(self, result: BoxResult, sources: Sequence[CarriedAnswer]) -> BoxResult:
        labels = joined(self._result(own).label for own in sources)
        cause = f"With this paper's numbers, though, it has the value that follows from their own {labels}."
        result = result._replace(began=self._beginnings(sources))
        return _for_review(result, Ruling.MAY_FOLLOW, f"{result.reason} {cause}")

    def _beginnings(self, sources: Sequence[CarriedAnswer]) -> tuple[str, ...]:
        """An answer that was accepted begins no error, and a carried one passes on another's."""
        labels: set[str] = set()
        for own in sources:
            source = self._result(own)
            if _has_followed(source) or source.code is Ruling.TRIVIAL:
                labels.update(source.began)
            elif not own.is_right and not self._decisions.accepts(source):
                labels.add(source.label)
        return tuple(other.label for other in self._results.values() if other.label in labels)

    def _followed(self, result: BoxResult, trail: Trail, judgement: Judgement) -> BoxResult:
        assert self._reworking and trail.expected is not None
        key, began = result.key, result.began
        slips = [x for x in self._slips.values() if any(own is x.answer for own in trail.sources)]
        labels = [self._result(own).label for own in trail.sources if all(own is not x.answer for x in slips)]
        values = [x.values for x in slips]
        leads = f"the candidate's own {joined([*labels, *values])}, giving {shown(trail.expected, key)}"
        result = result._replace(slip=slips[0].slip if slips else None)
        origin = f" The error began in {joined(began)}." if began else ""
        credit = self._credit if began else 1
        if judgement.verdict == "review":
            cause = f"It may follow from {leads}. {judgement.reason}{origin}"
            return _for_review(result, judgement.code, cause) if credit else result
        follows = f"Read as {result.reading}: it follows from {leads}"
        if credit and (cause_of_ease := trivial_cause(self._reworking, key, trail)):
            reason = f"{follows}, but that may make this part trivial, since {cause_of_ease}.{origin}"
            return _for_review(result, Ruling.TRIVIAL, reason)
        if not all(x.is_convincing for x in slips):
            doubt = f"No box shows that value, and the fit may be a coincidence.{origin}"
            reason = f"Read as {result.reading}: it would follow from {leads}. {doubt}"
            return _for_review(result, Ruling.MAY_SHARE_SLIP, reason)
        mistake = declared_mistake(judgement.reading, key, self._rules)
        earned = key.box.marks * judgement.credit * credit
        marks = total([max(earned, result.marks, mistake.marks if mistake else 0)])
        yours = [f"answer to {joined(labels)}"] if labels else []
        feedback = f"This follows from your own {joined([*yours, *values])}.{origin}"
        if judgement.verdict == "correct":
            reason = f"{follows}.{origin or ' No marks were lost there.'}"
            return result._replace(
                verdict="carried", code=Ruling.CARRIED, marks=marks, reason=reason, feedback=feedback
            )
        return result._replace(
            code=judgement.code,
            marks=marks,
            reason=f"Judged against {leads}. {judgement.reason}{origin}",
            feedback=f"{feedback} {FEEDBACK[judgement.code]}",
        )

    def _diagnosed(self, result: BoxResult, trail: Trail | None) -> BoxResult:
        key, reading = result.key, self._judged[result.key.box.name].reading
        if trail and trail.expected is not None and not same(trail.expected, key.value, key.rel_tol / 2):
            sources = joined(self._result(own).label for own in trail.sources)
            leads = shown(trail.expected, key)
            is_plain = over_rounded(reading, (key.value, trail.expected)) or declared_mistake(
                reading, key, self._rules
            )
            if not is_plain and (
                mistake := mistake_on_top(reading, key, self._rules, trail.run, self._number)
            ):
                marks = mistake.marks * (self._credit if result.began else 1)
                result = result._replace(reason=f"{result.reason} It uses the candidate's own {sources}.")
                return with_mistake(result, Mistake(mistake.advice, mistake.value, marks))
            result = result._replace(
                reason=f"{result.reason} Nor does it follow from their own {sources}, giving {leads}.",
                feedback=f"{result.feedback} Your own answer to {sources} leads to {leads}.",
            )
        return self._namer.with_cause(result._replace(began=()), reading)


def _has_followed(result: BoxResult) -> bool:
    return result.verdict == "carried" or result.code is Ruling.MAY_SHARE_SLIP


def _is_unsettled(result: BoxResult) -> bool:
    """Whether later boxes must wait for it. A doubt about a slip leaves no doubt about what was written."""
    return result.verdict == "review" and result.code is not Ruling.MAY_SHARE_SLIP


def _by_itself(label: str, key: Key, judgement: Judgement) -> BoxResult:
    reading = judgement.reading
    return BoxResult(
        label,
        key,
        reading.typed,
        reading.text if kind_of(key.box).is_automatic else "",
        reading.value,
        judgement.verdict,
        judgement.code,
        key.box.marks if judgement.credit == 1 else total([key.box.marks * judgement.credit]),
        judgement.reason,
        FEEDBACK.get(judgement.code) or f"{reading.message} {FEEDBACK[Code.WRITTEN]}".strip(),
    )


def _for_review(result: BoxResult, code: Code | Ruling, reason: str) -> BoxResult:
    return result._replace(
        verdict="review", code=code, marks=0, reason=reason, feedback=FEEDBACK[Code.WRITTEN]
    )
